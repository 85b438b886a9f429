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
} // namespace loopsplit

#include "IntervalDialect.h.inc"
#define GET_OP_CLASSES
#include "IntervalOps.h.inc"

#endif
