// Adds a hint to a loop's annotation, which the C API can neither read nor build.

#include "mlir/CAPI/IR.h"
#include "mlir/Dialect/LLVMIR/LLVMAttrs.h"

using namespace mlir;
using namespace mlir::LLVM;

/// Merges the vectorisation, interleaving and unrolling of `hints` into the
/// annotation of `loop`, unless that has any of its own.
extern "C" void loopsplitHintLoop(MlirOperation loop, MlirAttribute hints) {
  auto merged = cast<LoopAnnotationAttr>(unwrap(hints));
  if (auto old =
          unwrap(loop)->getAttrOfType<LoopAnnotationAttr>("loop_annotation")) {
    if (old.getVectorize() || old.getInterleave() || old.getUnroll())
      return;
    merged = LoopAnnotationAttr::get(
        old.getContext(), old.getDisableNonforced(), merged.getVectorize(),
        merged.getInterleave(), merged.getUnroll(), old.getUnrollAndJam(),
        old.getLicm(), old.getDistribute(), old.getPipeline(), old.getPeeled(),
        old.getUnswitch(), old.getMustProgress(), old.getIsVectorized(),
        old.getStartLoc(), old.getEndLoc(), old.getParallelAccesses());
  }
  unwrap(loop)->setAttr("loop_annotation", merged);
}
