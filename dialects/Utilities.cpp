// Upstream utilities that the C API lacks.

#include "Glue.h"

#include "mlir/Analysis/AliasAnalysis/LocalAliasAnalysis.h"
#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Conversion/AffineToStandard/AffineToStandard.h"
#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Interfaces/DataLayoutInterfaces.h"
#include "mlir/Transforms/DialectConversion.h"

using namespace mlir;

bool loopsplitIsMemoryEffectFree(MlirOperation op) {
  return isMemoryEffectFree(unwrap(op));
}

bool loopsplitIsSpeculatable(MlirOperation op) {
  return isSpeculatable(unwrap(op));
}

bool loopsplitIsRemovable(MlirOperation op) {
  return wouldOpBeTriviallyDead(unwrap(op));
}

bool loopsplitHasOnlyNestedEffects(MlirOperation op) {
  return unwrap(op)->hasTrait<OpTrait::HasRecursiveMemoryEffects>() &&
         !isa<MemoryEffectOpInterface>(unwrap(op));
}

bool loopsplitMayBeIsolated(MlirOperation op) {
  return unwrap(op)->mightHaveTrait<OpTrait::IsIsolatedFromAbove>();
}

bool loopsplitMayWrite(MlirOperation op, MlirValue buffer) {
  return LocalAliasAnalysis().getModRef(unwrap(op), unwrap(buffer)).isMod();
}

bool loopsplitIsAffineDim(MlirValue value) {
  return affine::isValidDim(unwrap(value));
}

bool loopsplitIsAffineSymbol(MlirValue value) {
  return affine::isValidSymbol(unwrap(value));
}

unsigned loopsplitIndexBits(MlirOperation op) {
  return DataLayout::closest(unwrap(op))
      .getTypeSizeInBits(IndexType::get(unwrap(op)->getContext()));
}

MlirOperation loopsplitLookupSymbol(MlirOperation from, MlirAttribute name) {
  return wrap(SymbolTable::lookupNearestSymbolFrom(
      unwrap(from), cast<SymbolRefAttr>(unwrap(name))));
}

MlirAttribute loopsplitIntegerAttr(MlirType type, unsigned bits, uint64_t low,
                                   uint64_t high) {
  const uint64_t words[] = {low, high};
  return wrap(IntegerAttr::get(unwrap(type), APInt(bits, words)));
}

void loopsplitIntegerWords(MlirAttribute attribute, uint64_t words[2]) {
  APInt value = cast<IntegerAttr>(unwrap(attribute)).getValue();
  std::copy_n(value.sextOrTrunc(128).getRawData(), 2, words);
}

void loopsplitDropReferences(MlirOperation op) {
  unwrap(op)->dropAllReferences();
}

bool loopsplitIsReferenced(MlirOperation op) {
  auto isUsed = [](auto &&it) { return !it.use_empty(); };
  auto visit = [&](Block *block) {
    return isUsed(*block) || llvm::any_of(*block, isUsed) ||
                   llvm::any_of(block->getArguments(), isUsed)
               ? WalkResult::interrupt()
               : WalkResult::advance();
  };
  return isUsed(*unwrap(op)) || unwrap(op)->walk(visit).wasInterrupted();
}

bool loopsplitLowerAffine(MlirOperation op) {
  MLIRContext *context = unwrap(op)->getContext();
  RewritePatternSet patterns(context);
  populateAffineToStdConversionPatterns(patterns);
  populateAffineToVectorConversionPatterns(patterns);
  ConversionTarget target(*context);
  target.addLegalDialect("arith", "memref", "scf", "vector");
  return succeeded(
      applyPartialConversion(unwrap(op), target, std::move(patterns)));
}
