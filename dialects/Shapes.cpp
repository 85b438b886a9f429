// What upstream knows of tensors and buffers.

#include "Glue.h"

#include "mlir/CAPI/IR.h"
#include "mlir/Dialect/Linalg/IR/LinalgInterfaces.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Rewrite/PatternApplicator.h"

using namespace mlir;

bool loopsplitHasUnitStride(MlirType type) {
  auto buffer = dyn_cast<MemRefType>(unwrap(type));
  return buffer && buffer.isLastDimUnitStride();
}

MlirValue loopsplitDestination(MlirValue value) {
  auto op = unwrap(value).getDefiningOp<DestinationStyleOpInterface>();
  if (!op || !op.hasPureTensorSemantics() ||
      op.getNumDpsInits() != op->getNumResults())
    return wrap(Value());
  return wrap(op.getTiedOpOperand(cast<OpResult>(unwrap(value)))->get());
}

unsigned loopsplitLoopCount(MlirOperation op) {
  auto structured = dyn_cast<linalg::LinalgOp>(unwrap(op));
  return structured ? structured.getNumLoops() : 0;
}

MlirValue loopsplitLoopExtent(MlirOperation op, unsigned loop,
                              unsigned *dimension) {
  Value operand;
  if (auto structured = dyn_cast<linalg::LinalgOp>(unwrap(op)))
    (void)structured.mapIterationSpaceDimToOperandDim(loop, operand, *dimension);
  return wrap(operand);
}

namespace {
/// Unlinks what a pattern erases, and leaves it to Rust to free.
struct Unlinker : PatternRewriter {
  Unlinker(MLIRContext *context, LoopsplitGraveyard graveyard)
      : PatternRewriter(context), graveyard(graveyard) {}

  void eraseOp(Operation *op) override {
    if (op->getBlock() == getInsertionBlock() &&
        getInsertionPoint() == op->getIterator())
      setInsertionPointAfter(op);
    op->walk([&](Operation *inner) { erased.insert(inner); });
    op->remove();
    graveyard.operation(wrap(op));
  }

  void eraseBlock(Block *block) override {
    while (!block->empty())
      eraseOp(&block->back());
    block->getParent()->getBlocks().remove(block);
    graveyard.block(wrap(block));
  }

  LoopsplitGraveyard graveyard;
  DenseSet<Operation *> erased;
};
} // namespace

bool loopsplitCanonicalize(const MlirOperation *ops, size_t count,
                           LoopsplitGraveyard graveyard) {
  if (count == 0)
    return false;
  MLIRContext *context = unwrap(ops[0])->getContext();
  RewritePatternSet patterns(context);
  DenseSet<const void *> seen;
  for (MlirOperation op : ArrayRef(ops, count)) {
    OperationName name = unwrap(op)->getName();
    if (seen.insert(name.getAsOpaquePointer()).second)
      name.getCanonicalizationPatterns(patterns, context);
    if (name.getDialect() && seen.insert(name.getDialect()).second)
      name.getDialect()->getCanonicalizationPatterns(patterns);
  }
  FrozenRewritePatternSet frozen(std::move(patterns));
  PatternApplicator applicator(frozen);
  applicator.applyDefaultCostModel();

  Unlinker rewriter(context, graveyard);
  bool changed = false;
  for (MlirOperation handle : ArrayRef(ops, count)) {
    Operation *op = unwrap(handle);
    if (rewriter.erased.contains(op))
      continue;
    rewriter.setInsertionPoint(op);
    SmallVector<Value> results;
    if (succeeded(rewriter.tryFold(op, results))) {
      changed = true;
      if (!results.empty())
        rewriter.replaceOp(op, results);
    } else {
      changed |= succeeded(applicator.matchAndRewrite(op, rewriter));
    }
  }
  return changed;
}
