// Adds a hint to a loop's annotation, which the C API can neither read nor build.

#include "Glue.h"

#include "mlir/CAPI/IR.h"
#include "mlir/Dialect/LLVMIR/LLVMAttrs.h"

using namespace mlir;
using namespace mlir::LLVM;

void loopsplitHintLoop(MlirOperation loop, MlirAttribute hints) {
  auto merged = cast<LoopAnnotationAttr>(unwrap(hints));
  if (auto old =
          unwrap(loop)->getAttrOfType<LoopAnnotationAttr>("loop_annotation")) {
    bool hasPragma =
        old.getVectorize() || old.getInterleave() || old.getUnroll();
    LoopAnnotationAttr tuning = hasPragma ? old : merged;
    LoopAnnotationAttr progress = merged.getMustProgress() ? merged : old;
    merged = LoopAnnotationAttr::get(
        old.getContext(), old.getDisableNonforced(), tuning.getVectorize(),
        tuning.getInterleave(), tuning.getUnroll(), old.getUnrollAndJam(),
        old.getLicm(), old.getDistribute(), old.getPipeline(), old.getPeeled(),
        old.getUnswitch(), progress.getMustProgress(), old.getIsVectorized(),
        old.getStartLoc(), old.getEndLoc(), old.getParallelAccesses());
  }
  unwrap(loop)->setAttr("loop_annotation", merged);
}
