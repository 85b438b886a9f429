#ifndef LOOPSPLIT_REMARKS_H
#define LOOPSPLIT_REMARKS_H

#include "mlir/IR/MLIRContext.h"

namespace loopsplit {
/// Hands loopsplit's remarks to the context's remark engine from now on.
void relayRemarks(mlir::MLIRContext *context);
} // namespace loopsplit

#endif
