// Puts loopsplit in LLVM's pipelines. The pass hands each loop to Rust.

#include "Plugin.h"

#include "mlir/CAPI/Support.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace {
/// LLVM's loop passes expect what these make, and follow at once.
constexpr StringLiteral tidying = "simplifycfg,early-cse<memssa>,jump-threading,"
                                  "correlated-propagation,simplifycfg,"
                                  "instcombine<no-verify-fixpoint>";

/// After full LTO's peephole, and after inlining, nothing but the vectoriser follows.
constexpr StringLiteral lateTidying =
    "loop-mssa(licm,loop-rotate,licm),loop(indvars,loop-deletion,"
    "loop-unroll-full),gvn,instcombine<no-verify-fixpoint>";

/// Null if another copy of this library has taken the name.
cl::opt<std::string> *const commandLine =
    cl::getRegisteredOptions().contains("loopsplit-options")
        ? nullptr
        : new cl::opt<std::string>(
              "loopsplit-options",
              cl::desc("Options of loopsplit, as in 'max-growth=3 check=true'"));

struct Start : PassInfoMixin<Start> {
  LoopsplitCallbacks callbacks;

  static StringRef name() { return "loopsplit-start"; }

  PreservedAnalyses run(Module &module, ModuleAnalysisManager &) {
    return callbacks.start(wrap(&module)) ? PreservedAnalyses::none()
                                          : PreservedAnalyses::all();
  }
};

struct Split : PassInfoMixin<Split> {
  LoopsplitCallbacks callbacks;
  std::string parameters;
  /// Runs on a function that has changed.
  FunctionPassManager afterwards = FunctionPassManager();

  /// The functions that wait for inlining to end. One pass fills the set, and
  /// a later one visits only those.
  std::shared_ptr<StringSet<>> toPostpone = nullptr, postponed = nullptr;

  static StringRef name() { return "loopsplit"; }

  PreservedAnalyses run(Function &function, FunctionAnalysisManager &analyses) {
    if (postponed && !postponed->erase(function.getName()))
      return PreservedAnalyses::all();
    auto loops = [&]() -> LoopInfo & {
      return analyses.getResult<LoopAnalysis>(function);
    };
    SmallVector<BasicBlock *> headers;
    for (Loop *loop : loops())
      headers.push_back(loop->getHeader());
    std::string options =
        (commandLine ? commandLine->getValue() : "") + " " + parameters;
    bool isChanged = false;
    while (!headers.empty()) {
      Loop *loop = loops().getLoopFor(headers.pop_back_val());
      BasicBlock *last = &function.back();
      std::pair<Function *, FunctionAnalysisManager *> both(&function, &analyses);
      LoopsplitVerdict verdict = callbacks.visit(
          reinterpret_cast<LoopsplitLoopRef>(loop),
          reinterpret_cast<LoopsplitAnalysesRef>(&both), 
          wrap(StringRef(options)), toPostpone != nullptr);
      if (verdict == LoopsplitPostpone)
        toPostpone->insert(function.getName());
      if (verdict == LoopsplitReplaced) {
        if (all_of(predecessors(loop->getHeader()),
                   [&](BasicBlock *it) { return loop->contains(it); }))
          DeleteDeadBlocks(loop->getBlocks(), nullptr, true);
        analyses.invalidate(function, PreservedAnalyses::none());
        isChanged = true;
        continue;
      }
      auto unused = std::next(last->getIterator());
      for (BasicBlock &block : make_range(unused, function.end()))
        block.dropAllReferences();
      function.erase(unused, function.end());
      if (verdict == LoopsplitVisitInnerLoops)
        for (Loop *inner : reverse(*loop))
          headers.push_back(inner->getHeader());
    }
    if (!isChanged)
      return PreservedAnalyses::all();
    afterwards.run(function, analyses);
    return PreservedAnalyses::none();
  }
};

/// The peephole extension point comes up several times in a pipeline. Ours is
/// the first after inlining, so the points just before it start a countdown.
void extendPipelines(PassBuilder &builder, LoopsplitCallbacks callbacks) {
  auto countdown = std::make_shared<int>(0);
  auto isFullLTO = std::make_shared<bool>(false);
  auto waiting = std::make_shared<StringSet<>>();
  auto make = [=, &builder](bool isLate) {
    Split split{{}, callbacks, ""};
    cantFail(builder.parsePassPipeline(split.afterwards, tidying));
    if (isLate)
      cantFail(builder.parsePassPipeline(split.afterwards, lateTidying));
    return split;
  };
  builder.registerPipelineStartEPCallback(
      [=](ModulePassManager &passes, OptimizationLevel level) {
        if (level != OptimizationLevel::O0)
          passes.addPass(Start{{}, callbacks});
      });
  builder.registerCGSCCOptimizerLateEPCallback(
      [=](auto &, OptimizationLevel level) {
        *countdown = level != OptimizationLevel::O0;
        *isFullLTO = false;
      });
  builder.registerFullLinkTimeOptimizationEarlyEPCallback(
      [=](ModulePassManager &passes, OptimizationLevel level) {
        *countdown = level.getSpeedupLevel() > 1 ? 2 : 0;
        *isFullLTO = true;
        if (*countdown)
          passes.addPass(Start{{}, callbacks});
      });
  builder.registerPeepholeEPCallback(
      [=](FunctionPassManager &passes, OptimizationLevel) {
        if (*countdown == 0 || --*countdown > 0)
          return;
        Split split = make(*isFullLTO);
        split.toPostpone = *isFullLTO ? nullptr : waiting;
        passes.addPass(std::move(split));
      });
  builder.registerOptimizerEarlyEPCallback(
      [=](ModulePassManager &passes, OptimizationLevel level, auto) {
        Split split = make(true);
        split.postponed = waiting;
        if (level != OptimizationLevel::O0)
          passes.addPass(createModuleToFunctionPassAdaptor(std::move(split)));
      });
}

/// Reads `loopsplit` or `loopsplit<OPTIONS>`.
std::optional<Split> parse(StringRef name, LoopsplitCallbacks callbacks) {
  if (!name.consume_front("loopsplit") ||
      !(name.empty() || (name.consume_front("<") && name.consume_back(">"))))
    return std::nullopt;
  return Split{{}, callbacks, name.str()};
}

void registerNames(PassBuilder &builder, LoopsplitCallbacks callbacks) {
  if (auto *instruments = builder.getPassInstrumentationCallbacks())
    instruments->addClassToPassName(Split::name(), "loopsplit");
  builder.registerPipelineParsingCallback(
      [=](StringRef name, FunctionPassManager &passes, auto) {
        std::optional<Split> split = parse(name, callbacks);
        if (split)
          passes.addPass(std::move(*split));
        return split.has_value();
      });
  builder.registerPipelineParsingCallback(
      [=](StringRef name, ModulePassManager &passes, auto) {
        std::optional<Split> split = parse(name, callbacks);
        if (split) {
          passes.addPass(Start{{}, callbacks});
          passes.addPass(createModuleToFunctionPassAdaptor(std::move(*split)));
        }
        return split.has_value();
      });
}
} // namespace

void loopsplitRegisterWithLLVM(LoopsplitPassBuilderRef builder,
                               LoopsplitCallbacks callbacks) {
  extendPipelines(*reinterpret_cast<PassBuilder *>(builder), callbacks);
  registerNames(*reinterpret_cast<PassBuilder *>(builder), callbacks);
}


