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

/// Upstream gives a member only the bytes that it uses, where LLVM gives it all
/// that it would take in an array: 16 for an x87 float, and not 10.
static uint64_t allocationSize(const DataLayout &layout, Type type) {
  uint64_t size = 0;
  if (auto array = dyn_cast<LLVM::LLVMArrayType>(type))
    size = array.getNumElements() *
           allocationSize(layout, array.getElementType());
  else if (auto record = dyn_cast<LLVM::LLVMStructType>(type))
    for (Type member : record.getBody()) {
      if (!record.isPacked())
        size = llvm::alignTo(size, layout.getTypeABIAlignment(member));
      size += allocationSize(layout, member);
    }
  else
    size = layout.getTypeSize(type).getKnownMinValue();
  return llvm::alignTo(size, layout.getTypeABIAlignment(type));
}

uint64_t loopsplitAllocationSize(MlirOperation op, MlirType type) {
  return allocationSize(DataLayout::closest(unwrap(op)), unwrap(type));
}
