// Runs LLVM's passes, and two variants of them that need LLVM's own analyses.
// src/mlir/bitcode.rs declares the entry point.

#include "mlir/CAPI/Support.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/InlineAdvisor.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ReplayInlineAdvisor.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Transforms/Scalar/LoopUnrollPass.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

using namespace llvm;

namespace {
bool isTest(const Value *value) {
  return isa<CmpInst, SwitchInst, MinMaxIntrinsic>(value);
}

/// Whether nothing but the header's test can come between the start of an
/// iteration and `load`.
bool isReachedFromHeader(LoadInst &load, Loop &loop) {
  BasicBlock *block = load.getParent();
  SmallSetVector<BasicBlock *, 8> earlier;
  earlier.insert(block);
  for (unsigned at = 0; at < earlier.size(); ++at)
    if (earlier[at] != loop.getHeader())
      earlier.insert_range(predecessors(earlier[at]));
  return all_of(earlier, [&](BasicBlock *it) {
    if (it == block)
      return isGuaranteedToTransferExecutionToSuccessor(
          it->begin(), load.getIterator(), UINT_MAX);
    auto isInside = [&](Loop *inner) { return inner->contains(it); };
    return isGuaranteedToTransferExecutionToSuccessor(it) &&
           (it == loop.getHeader() || !loop.isLoopExiting(it)) &&
           all_of(loop, [&](Loop *inner) {
             return !isInside(inner) ||
                    all_of(inner->getLoopsInPreorder(), isMustProgress);
           });
  });
}

/// Copies a header that only computes, to say whether the body runs at all.
Value *firstTest(Loop &loop, Instruction *before) {
  BasicBlock *header = loop.getHeader();
  auto *branch = dyn_cast<BranchInst>(header->getTerminator());
  auto touchesMemory = [](auto &it) { return it.mayReadOrWriteMemory(); };
  if (!branch || any_of(*header, touchesMemory))
    return nullptr;
  IRBuilder<> builder(before);
  if (!loop.isLoopExiting(header))
    return builder.getTrue();
  ValueToValueMapTy map;
  for (Instruction &it : drop_end(*header)) {
    if (auto *phi = dyn_cast<PHINode>(&it)) {
      map[phi] = phi->getIncomingValueForBlock(before->getParent());
      continue;
    }
    Instruction *copy = builder.Insert(it.clone());
    RemapInstruction(copy, map,
                     RF_NoModuleLevelChanges | RF_IgnoreMissingLocals);
    map[&it] = copy;
  }
  Value *test = branch->getCondition();
  test = map.count(test) ? &*map[test] : test;
  return loop.contains(branch->getSuccessor(0)) ? test
                                                : builder.CreateNot(test);
}

/// Hoists the invariant loads that tests depend on. LICM would too, but it also
/// reassociates, which drops nsw, and it needs rotated loops.
struct HoistLimits : PassInfoMixin<HoistLimits> {
  AAResults *aliases;
  DominatorTree *dominators;
  /// Loads that now run where they did not. Their aliasing claims must go.
  SmallVector<LoadInst *> speculated;

  PreservedAnalyses run(Function &function, FunctionAnalysisManager &analyses) {
    auto &loops = analyses.getResult<LoopAnalysis>(function);
    if (loops.empty())
      return PreservedAnalyses::all();
    aliases = &analyses.getResult<AAManager>(function);
    dominators = &analyses.getResult<DominatorTreeAnalysis>(function);
    SmallSetVector<Instruction *, 32> tested;
    for (Instruction &it : instructions(function))
      if (isTest(&it))
        tested.insert(&it);
    for (unsigned at = 0; at < tested.size(); ++at)
      for (Value *operand : tested[at]->operands())
        if (auto *definition = dyn_cast<Instruction>(operand))
          tested.insert(definition);

    auto outermostFirst = loops.getLoopsInPreorder();
    for (Loop *loop : reverse(outermostFirst)) {
      SmallVector<Instruction *> writers, loads;
      LoopBlocksRPO blocks(loop);
      blocks.perform(&loops);
      for (BasicBlock *block : blocks)
        for (Instruction &it : *block)
          if (it.mayWriteToMemory())
            writers.push_back(&it);
          else if (isa<LoadInst>(it) && tested.contains(&it) &&
                   loops.getLoopFor(block) == loop)
            loads.push_back(&it);
      if (loop->isLoopSimplifyForm())
        for (Instruction *load : loads)
          hoist(*cast<LoadInst>(load), *loop, writers);
    }
    while (!speculated.empty())
      speculated.pop_back_val()->dropUBImplyingAttrsAndMetadata();
    return PreservedAnalyses::none();
  }

  void hoist(LoadInst &load, Loop &loop, ArrayRef<Instruction *> writers) {
    Instruction *before = loop.getLoopPreheader()->getTerminator();
    bool changed = false;
    if (!load.isSimple() ||
        !loop.makeLoopInvariant(load.getPointerOperand(), changed))
      return;
    // A scope that is declared in the loop holds only within an iteration.
    MemoryLocation place = MemoryLocation::get(&load);
    bool isAlwaysRun =
        dominators->dominates(load.getParent(), loop.getLoopLatch());
    bool declaresScope = any_of(writers, IsaPred<NoAliasScopeDeclInst>);
    if (declaresScope && !isAlwaysRun)
      place.AATags.Scope = place.AATags.NoAlias = nullptr;
    for (Instruction *writer : writers)
      if (isModSet(aliases->getModRefInfo(writer, place)))
        return;

    if (isSafeToSpeculativelyExecute(&load, before, nullptr, dominators)) {
      speculated.push_back(&load);
    } else if (!isAlwaysRun || !isReachedFromHeader(load, loop)) {
      return;
    } else if (load.getParent() != loop.getHeader()) {
      // If the loop is empty, load from a spare slot. SROA makes this a branch.
      Value *isEntered = firstTest(loop, before);
      if (!isEntered || load.getPointerAddressSpace() != 0)
        return;
      auto *slot =
          new AllocaInst(load.getType(), 0, nullptr, load.getAlign(), "",
                         load.getFunction()->getEntryBlock().begin());
      load.setOperand(0, IRBuilder<>(before).CreateSelect(
                             isEntered, load.getPointerOperand(), slot));
      speculated.push_back(&load);
    }
    if (declaresScope) {
      load.setMetadata(LLVMContext::MD_alias_scope, nullptr);
      load.setMetadata(LLVMContext::MD_noalias, nullptr);
    }
    load.moveBefore(before->getIterator());
    load.updateLocationAfterHoist();
  }
};

/// Unrolls the short loops whose tests can be solved only for one offset at a
/// time: those over tables, as in `x + dx[k] < w`, and those that shift a
/// period, as in `(x - k) % 2 == 0`.
struct UnrollWindows : PassInfoMixin<UnrollWindows> {
  /// The neighbourhood of a cell in three dimensions.
  static constexpr unsigned maxTrips = 27;

  static bool reachesTest(const Value *value, bool isOffset) {
    return any_of(value->users(), [&](const User *user) {
      bool adds = isa<AddOperator, SubOperator>(user);
      return isTest(user) ? isOffset
                          : (adds || isa<CastInst>(user)) &&
                                reachesTest(user, isOffset || adds);
    });
  }

  static bool readsOffset(const Instruction &it) {
    auto *load = dyn_cast<LoadInst>(&it);
    if (!load || !load->getType()->isIntegerTy())
      return false;
    const Value *table = getUnderlyingObject(load->getPointerOperand());
    auto *global = dyn_cast<GlobalVariable>(table);
    return (global ? global->isConstant() : isa<AllocaInst>(table)) &&
           reachesTest(load, false);
  }

  static bool shiftsPeriod(Instruction &it, Loop &loop,
                           ScalarEvolution &evolution) {
    using namespace PatternMatch;
    Value *sum;
    if (!match(&it, m_CombineOr(m_IRem(m_Value(sum), m_ConstantInt()),
                                m_And(m_Value(sum), m_LowBitMask()))) ||
        !it.getType()->isIntegerTy() || none_of(it.users(), isTest))
      return false;
    auto *steps = dyn_cast<SCEVAddRecExpr>(evolution.getSCEV(sum));
    return steps && steps->getLoop() == &loop &&
           evolution.containsAddRecurrence(steps->getStart());
  }

  PreservedAnalyses run(Loop &loop, LoopAnalysisManager &analyses,
                        LoopStandardAnalysisResults &results,
                        LPMUpdater &updater) {
    auto hidesTest = [&](Instruction &it) {
      return readsOffset(it) || shiftsPeriod(it, loop, results.SE);
    };
    unsigned trips = 0;
    if (loop.isInnermost() && !loop.isOutermost() &&
        hasUnrollTransformation(&loop) == TM_Unspecified &&
        any_of(loop.blocks(), [&](auto *it) { return any_of(*it, hidesTest); }))
      trips = results.SE.getSmallConstantTripCount(&loop);
    // The header of a loop that is not rotated runs once more than its body.
    if (trips == 0 || trips > maxTrips + 1 ||
        loop.getHeader()->getParent()->hasOptSize())
      return PreservedAnalyses::all();
    addStringMetadataToLoop(&loop, "llvm.loop.unroll.full", 1);
    return LoopFullUnrollPass().run(loop, analyses, results, updater);
  }
};
} // namespace

extern "C" bool loopsplitRunLLVMPasses(Module *module, MlirStringRef pipeline) {
  std::string error;
  const Triple &triple = module->getTargetTriple();
  const Target *target = TargetRegistry::lookupTarget(triple, error);
  if (!target)
    return false;
  std::unique_ptr<TargetMachine> machine(
      target->createTargetMachine(triple, "", "", {}, std::nullopt));

  LoopAnalysisManager loops;
  FunctionAnalysisManager functions;
  CGSCCAnalysisManager cycles;
  ModuleAnalysisManager modules;
  PassBuilder builder(machine.get());
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(cycles);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, cycles, modules);
  builder.registerPipelineParsingCallback(
      [](StringRef name, FunctionPassManager &passes, auto) {
        if (name == "hoist-limits")
          passes.addPass(HoistLimits());
        else if (name == "unroll-windows")
          passes.addPass(createFunctionToLoopPassAdaptor(UnrollWindows()));
        else
          return false;
        return true;
      });
  // As at -O3, which inlines more into hot loops.
  modules.getResult<InlineAdvisorAnalysis>(*module).tryCreate(
      getInlineParams(3, 0), InliningAdvisorMode::Default, {},
      {ThinOrFullLTOPhase::None, InlinePass::CGSCCInliner});
  ModulePassManager passes;
  if (errorToBool(builder.parsePassPipeline(passes, unwrap(pipeline))))
    return false;
  passes.run(*module, modules);
  return true;
}
