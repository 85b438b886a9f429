// Registers the dialect and the passes. Each pass hands its operation to Rust.

#include "Glue.h"
#include "Interval.h"
#include "Remarks.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/DLTI/DLTI.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/Dialect/Vector/IR/VectorOps.h"
#include "mlir/Pass/Pass.h"

static LoopsplitPassBody runPass;

namespace loopsplit {
#define GEN_PASS_DECL
#include "Passes.h.inc"
#define GEN_PASS_DEF_INTERVALSIMPLIFY
#define GEN_PASS_DEF_INTERVALPARTITION
#define GEN_PASS_DEF_INTERVALLOWER
#define GEN_PASS_DEF_INTERVALPLOT
#define GEN_PASS_DEF_INTERVALVERIFY
#define GEN_PASS_DEF_LOOPSPLIT
#define GEN_PASS_DEF_LOOPSPLITRAISE
#define GEN_PASS_DEF_LOOPSPLITTOLLVM
#include "Passes.h.inc"

namespace {
std::string text(const std::string &value) { return value; }
std::string text(unsigned value) { return std::to_string(value); }
std::string text(bool value) { return value ? "true" : "false"; }

template <typename Base> struct RustPass : Base {
  using Base::Base;

  mlir::LogicalResult initialize(mlir::MLIRContext *context) override {
    relayRemarks(context);
    return mlir::success();
  }

  template <typename... Options> void runWith(const Options &...options) {
    std::vector<llvm::StringRef> names{options.getArgStr()...};
    std::vector<std::string> values{text(options.getValue())...};
    std::vector<LoopsplitOption> pairs;
    for (auto [name, value] : llvm::zip(names, values))
      pairs.push_back({wrap(name), wrap(llvm::StringRef(value))});
    mlir::Operation *op = this->getOperation();
    if (!runPass(wrap(this->getArgument()), wrap(op), pairs.data(),
                 pairs.size()))
      this->signalPassFailure();
  }
};

struct Simplify : RustPass<impl::IntervalSimplifyBase<Simplify>> {
  using RustPass::RustPass;
  void runOnOperation() override { runWith(target); }
};

struct Partition : RustPass<impl::IntervalPartitionBase<Partition>> {
  using RustPass::RustPass;
  void runOnOperation() override {
    runWith(strategy, maxGrowth, maxBoxes, egg, target);
  }
};

struct Lower : RustPass<impl::IntervalLowerBase<Lower>> {
  using RustPass::RustPass;
  void runOnOperation() override {
    runWith(check, printPlan, always, optimizeSize, target);
  }
};

struct Plot : RustPass<impl::IntervalPlotBase<Plot>> {
  using RustPass::RustPass;
  void runOnOperation() override {
    runWith(strategy, maxGrowth, maxBoxes, egg, target, directory, x, y,
            values);
    markAllAnalysesPreserved();
  }
};

struct Verify : RustPass<impl::IntervalVerifyBase<Verify>> {
  using RustPass::RustPass;
  void runOnOperation() override {
    runWith(budget, target);
    markAllAnalysesPreserved();
  }
};

struct Split : RustPass<impl::LoopsplitBase<Split>> {
  using RustPass::RustPass;
  void runOnOperation() override {
    runWith(strategy, maxGrowth, maxBoxes, egg, target, check, printPlan,
            always, optimizeSize);
  }
};

struct Raise : RustPass<impl::LoopsplitRaiseBase<Raise>> {
  using RustPass::RustPass;
  void runOnOperation() override { runWith(); }
};

struct ToLLVM : RustPass<impl::LoopsplitToLLVMBase<ToLLVM>> {
  using RustPass::RustPass;
  void runOnOperation() override { runWith(target); }
};
} // namespace

#define GEN_PASS_REGISTRATION
#include "Passes.h.inc"
} // namespace loopsplit

void loopsplitRegisterPasses(LoopsplitPassBody body) {
  runPass = body;
  loopsplit::registerPasses();
}

void loopsplitRegisterDialect(MlirDialectRegistry registry) {
  unwrap(registry)->insert<loopsplit::IntervalDialect>();
  loopsplitRegisterPlaceholders(registry);
}

void loopsplitLoadDialects(MlirContext context) {
  mlir::DialectRegistry registry;
  loopsplit::Raise().getDependentDialects(registry);
  registry.insert<mlir::DLTIDialect>();
  loopsplitRegisterPlaceholders(wrap(&registry));
  unwrap(context)->appendDialectRegistry(registry);
  unwrap(context)->loadAllAvailableDialects();
}

void loopsplitLoadEmitted(MlirContext context) {
  mlir::DialectRegistry registry;
  loopsplit::Raise().getDependentDialects(registry);
  for (llvm::StringRef name : registry.getDialectNames())
    registry.getDialectAllocator(name)(unwrap(context));
}
