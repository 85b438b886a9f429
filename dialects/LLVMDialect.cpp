// Parts of the LLVM dialect that the C API lacks. src/mlir/llvm_dialect.rs
// declares them.

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/CAPI/IR.h"

using namespace mlir;

extern "C" {

MlirAttribute loopsplitFreshScope(MlirAttribute attribute) {
  auto scope = cast<LLVM::AliasScopeAttr>(unwrap(attribute));
  return wrap(
      LLVM::AliasScopeAttr::get(scope.getDomain(), scope.getDescription()));
}

unsigned loopsplitOverflowFlags(MlirOperation op) {
  auto flags = dyn_cast<LLVM::IntegerOverflowFlagsInterface>(unwrap(op));
  return flags ? unsigned(flags.getOverflowFlags()) : 0;
}

bool loopsplitIsInBounds(MlirOperation op) {
  return bitEnumContainsAll(cast<LLVM::GEPOp>(unwrap(op)).getNoWrapFlags(),
                            LLVM::GEPNoWrapFlags::inbounds);
}

uint64_t loopsplitAllocationSize(MlirOperation op, MlirType type) {
  DataLayout layout = DataLayout::closest(unwrap(op));
  return llvm::alignTo(layout.getTypeSize(unwrap(type)).getKnownMinValue(),
                       layout.getTypeABIAlignment(unwrap(type)));
}
}
