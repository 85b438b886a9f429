// Registers the placeholder dialect.

#include "Glue.h"

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/CAPI/IR.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

#include "PlaceholderDialect.h.inc"
#define GET_OP_CLASSES
#include "PlaceholderOps.h.inc"

#include "PlaceholderDialect.cpp.inc"
#define GET_OP_CLASSES
#include "PlaceholderOps.cpp.inc"

using loopsplit::placeholder::PlaceholderDialect;

void PlaceholderDialect::initialize() {
  addOperations<
#define GET_OP_LIST
#include "PlaceholderOps.cpp.inc"
      >();
}

void loopsplitRegisterPlaceholders(MlirDialectRegistry registry) {
  unwrap(registry)->insert<PlaceholderDialect>();
}
