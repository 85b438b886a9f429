// The body of mlir-opt, for a registry that Rust has filled.

#include "mlir/CAPI/IR.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"

extern "C" bool loopsplitOptMain(int argc, char **argv,
                                 MlirDialectRegistry registry) {
  return mlir::succeeded(mlir::MlirOptMain(
      argc, argv, "mlir-opt with loopsplit's dialect and passes\n",
      *unwrap(registry)));
}
