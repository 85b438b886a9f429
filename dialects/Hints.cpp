// A loop's annotation, which the C API can neither read nor build.

#include "Glue.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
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

void loopsplitListHints(MlirAttribute annotation, LoopsplitHintSink sink,
                        void *data) {
  auto hints = dyn_cast<LoopAnnotationAttr>(unwrap(annotation));
  if (!hints)
    return;
  auto list = [&](StringRef name, Attribute value) {
    if (auto number = dyn_cast_or_null<IntegerAttr>(value))
      sink(wrap(name), number.getValue().getZExtValue(), data);
  };
  list("mustprogress", hints.getMustProgress());
  if (LoopVectorizeAttr vectorize = hints.getVectorize()) {
    list("vectorize.disable", vectorize.getDisable());
    list("vectorize.width", vectorize.getWidth());
  }
  if (LoopInterleaveAttr interleave = hints.getInterleave())
    list("interleave.count", interleave.getCount());
  if (LoopUnrollAttr unroll = hints.getUnroll()) {
    list("unroll.disable", unroll.getDisable());
    list("unroll.count", unroll.getCount());
    list("unroll.runtime.disable", unroll.getRuntimeDisable());
    list("unroll.full", unroll.getFull());
  }
}
