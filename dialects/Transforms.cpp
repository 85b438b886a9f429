// Registers the transform operations. Each hands its payload to Rust.

#include "Glue.h"
#include "Remarks.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Dialect/Transform/IR/TransformDialect.h"
#include "mlir/Dialect/Transform/Interfaces/TransformInterfaces.h"

#define GET_OP_CLASSES
#include "Transforms.h.inc"
#define GET_OP_CLASSES
#include "Transforms.cpp.inc"

using namespace mlir;
using namespace mlir::transform;

static LoopsplitTransformBody runTransform;

namespace {
struct Application {
  Operation *op;
  TransformRewriter &rewriter;
  TransformResults &results;
  DiagnosedSilenceableFailure status = DiagnosedSilenceableFailure::success();

  /// Called while what Rust has erased is still allocated.
  static void finish(const LoopsplitTransformed *outcome, void *data) {
    auto &[op, rewriter, results, status] = *static_cast<Application *>(data);
    auto ops = [](LoopsplitOps ops) {
      return llvm::map_range(ArrayRef(ops.data, ops.count),
                             [](MlirOperation op) { return unwrap(op); });
    };
    for (Operation *erased : ops(outcome->erased))
      cast<RewriterBase::Listener>(rewriter.getListener())
          ->notifyOperationErased(erased);
    for (auto [result, loops] : llvm::zip(op->getResults(), outcome->results))
      results.set(result, llvm::to_vector(ops(loops)));
    if (outcome->failure.length == 0)
      return;
    status = emitSilenceableFailure(op) << Twine(unwrap(outcome->failure));
    for (auto [at, text] : ArrayRef(outcome->notes, outcome->note_count))
      status.attachNote(unwrap(at)) << Twine(unwrap(text));
  }
};

struct Extension : TransformDialectExtension<Extension> {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(Extension)

  void init() {
    registerTransformOps<loopsplit::SplitOp, loopsplit::PartitionOp,
                         loopsplit::LowerOp>();
    addCustomInitializationStep(
        [](MLIRContext *context) { loopsplitLoadEmitted(wrap(context)); });
  }
};
} // namespace

static DiagnosedSilenceableFailure applyInRust(Operation *op,
                                               TransformRewriter &rewriter,
                                               TransformResults &results,
                                               TransformState &state) {
  loopsplit::relayRemarks(op->getContext());
  SmallVector<MlirOperation> payload[2];
  for (auto [handle, ops] : llvm::zip(op->getOperands(), payload))
    for (Operation *each : state.getPayloadOps(handle))
      ops.push_back(wrap(each));
  Application application{op, rewriter, results};
  if (!runTransform(wrap(op), {payload[0].data(), payload[0].size()},
                    {payload[1].data(), payload[1].size()},
                    Application::finish, &application))
    return DiagnosedSilenceableFailure::definiteFailure();
  return std::move(application.status);
}

#define DEFINE_TRANSFORM(Op)                                                   \
  DiagnosedSilenceableFailure loopsplit::Op::apply(                            \
      TransformRewriter &rewriter, TransformResults &results,                  \
      TransformState &state) {                                                 \
    return applyInRust(*this, rewriter, results, state);                       \
  }                                                                            \
  void loopsplit::Op::getEffects(                                              \
      SmallVectorImpl<MemoryEffects::EffectInstance> &effects) {               \
    consumesHandle(getLoopsMutable(), effects);                                \
    onlyReadsHandle((*this)->getOpOperands().drop_front(), effects);           \
    producesHandle((*this)->getOpResults(), effects);                          \
    modifiesPayload(effects);                                                  \
  }

DEFINE_TRANSFORM(SplitOp)
DEFINE_TRANSFORM(PartitionOp)
DEFINE_TRANSFORM(LowerOp)

void loopsplitRegisterTransforms(MlirDialectRegistry registry,
                                 LoopsplitTransformBody body) {
  runTransform = body;
  unwrap(registry)->addExtensions<Extension>();
}
