#ifndef LOOPSPLIT_INTERVAL_H
#define LOOPSPLIT_INTERVAL_H

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

namespace loopsplit {
/// What `interval.assume` writes, so that it survives without touching memory.
struct Assumptions : mlir::SideEffects::Resource::Base<Assumptions> {
  llvm::StringRef getName() final { return "Assumptions"; }
};

/// Indexed by the numbers that stand for them in attributes.
inline const llvm::StringRef truthNames[] = {"false", "true", "unknown"};

mlir::ParseResult parseTruth(mlir::AsmParser &parser, int8_t &truth);
mlir::ParseResult parseBoxes(mlir::OpAsmParser &parser, mlir::ArrayAttr &boxes);
void printBoxes(mlir::OpAsmPrinter &out, mlir::Operation *op,
                mlir::ArrayAttr boxes);
} // namespace loopsplit

#include "IntervalDialect.h.inc"
#define GET_ATTRDEF_CLASSES
#include "IntervalAttributes.h.inc"
#define GET_OP_CLASSES
#include "IntervalOps.h.inc"

#endif
