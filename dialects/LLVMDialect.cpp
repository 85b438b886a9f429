// Parts of the LLVM dialect that the C API lacks.

#include "Glue.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/CAPI/IR.h"

using namespace mlir;

MlirAttribute loopsplitFreshScope(MlirAttribute attribute) {
  auto scope = dyn_cast<LLVM::AliasScopeAttr>(unwrap(attribute));
  if (!scope)
    return attribute;
  return wrap(
      LLVM::AliasScopeAttr::get(scope.getDomain(), scope.getDescription()));
}

unsigned loopsplitOverflowFlags(MlirOperation op) {
  auto flags = dyn_cast<LLVM::IntegerOverflowFlagsInterface>(unwrap(op));
  return flags ? unsigned(flags.getOverflowFlags()) : 0;
}

bool loopsplitIsInBounds(MlirOperation op) {
  auto address = dyn_cast<LLVM::GEPOp>(unwrap(op));
  return address && bitEnumContainsAll(address.getNoWrapFlags(),
                                       LLVM::GEPNoWrapFlags::inbounds);
}

uint64_t loopsplitAllocationSize(MlirOperation op, MlirType type) {
  DataLayout layout = DataLayout::closest(unwrap(op));
  return llvm::alignTo(layout.getTypeSize(unwrap(type)).getKnownMinValue(),
                       layout.getTypeABIAlignment(unwrap(type)));
}
