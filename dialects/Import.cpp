// Upstream's importer of whole modules, which --emit=mlir uses.

#include "Plugin.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMIRToLLVMTranslation.h"
#include "mlir/Target/LLVMIR/Import.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

MlirModule loopsplitImportModule(LLVMModuleRef module, MlirContext context) {
  mlir::registerLLVMDialectImport(*unwrap(context));
  return wrap(
      mlir::translateLLVMIRToModule(llvm::CloneModule(*llvm::unwrap(module)),
                                    unwrap(context), false, false, false)
          .release());
}


