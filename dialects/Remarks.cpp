// Remarks travel to the remark engine as diagnostics.
//
// The engine's streamers are not safe under threading, and print in order of
// arrival. The pass manager holds back the diagnostics of a parallel run, and
// then delivers them one at a time in the order of the IR.

#include "Glue.h"
#include "Remarks.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/IR/Remarks.h"

using namespace mlir;

static constexpr StringLiteral category = "loopsplit";

void loopsplit::relayRemarks(MLIRContext *context) {
  if (!context->getRemarkEngine())
    return;
  context->getDiagEngine().registerHandler([](Diagnostic &diagnostic) {
    ArrayRef<DiagnosticArgument> tags = diagnostic.getMetadata();
    if (tags.size() != 3 ||
        tags[0].getKind() != DiagnosticArgument::DiagnosticArgumentKind::String ||
        tags[0].getAsString() != category)
      return failure();
    const std::array emit{remark::passed, remark::missed, remark::analysis};
    emit[tags[1].getAsUnsigned()](
        diagnostic.getLocation(),
        remark::RemarkOpts::name(tags[2].getAsString()).category(category))
        << diagnostic.str();
    return success();
  });
}

bool loopsplitWantsRemarks(MlirContext context) {
  return unwrap(context)->getRemarkEngine();
}

void loopsplitRemark(MlirLocation at, LoopsplitRemarkKind kind,
                     MlirStringRef name, MlirStringRef message) {
  MLIRContext *context = unwrap(at).getContext();
  Diagnostic diagnostic(unwrap(at), DiagnosticSeverity::Remark);
  diagnostic << Twine(unwrap(message));
  // The engine may keep the name until the context goes.
  StringRef lastingName = StringAttr::get(context, unwrap(name));
  diagnostic.getMetadata().append({DiagnosticArgument(category),
                                   DiagnosticArgument(unsigned(kind)),
                                   DiagnosticArgument(lastingName)});
  context->getDiagEngine().emit(std::move(diagnostic));
}

void loopsplitWarn(MlirLocation at, MlirStringRef message) {
  emitWarning(unwrap(at), unwrap(message));
}

void loopsplitPrint(MlirLocation at, MlirStringRef message) {
  emitRemark(unwrap(at), unwrap(message));
}
