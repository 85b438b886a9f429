// The C interface between Rust and LLVM's C++, for the pass plugin. build.rs
// generates Rust's side from this file and from LLVM's own C API. A handle must
// be live, and of the kind that its name says.

#ifndef LOOPSPLIT_PLUGIN_H
#define LOOPSPLIT_PLUGIN_H

#include "llvm-c/BitReader.h"
#include "llvm-c/Core.h"
#include "llvm-c/DebugInfo.h"
#include "llvm-c/Transforms/PassBuilder.h"
#include "mlir-c/IR.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct LoopsplitOpaqueLoop *LoopsplitLoopRef;
/// The analyses of the function that is being visited.
typedef struct LoopsplitOpaqueAnalyses *LoopsplitAnalysesRef;
typedef struct LoopsplitOpaquePassBuilder *LoopsplitPassBuilderRef;


// Plugin.cpp

typedef enum {
  LoopsplitLeave,
  LoopsplitVisitInnerLoops,
  /// Visit the function again when inlining is over.
  LoopsplitPostpone,
  /// New blocks have taken over. They may still fall back on the loop.
  LoopsplitReplaced
} LoopsplitVerdict;

typedef struct {
  /// Called before inlining. Says whether it changed the module.
  bool (*start)(LLVMModuleRef module);
  /// Blocks that this appends to the function are deleted afterwards, unless
  /// they have replaced the loop. Then the loop's own are, if nothing enters it.
  LoopsplitVerdict (*visit)(LoopsplitLoopRef loop,
                            LoopsplitAnalysesRef analyses,
                            MlirStringRef options, bool mayPostpone);
} LoopsplitCallbacks;

void loopsplitRegisterWithLLVM(LoopsplitPassBuilderRef builder,
                               LoopsplitCallbacks callbacks);


// Import.cpp

/// Translates a copy of `module` with upstream's importer. Null on failure.
MlirModule loopsplitImportModule(LLVMModuleRef module, MlirContext context);


// Nest.cpp: loops

LLVMBasicBlockRef loopsplitHeader(LoopsplitLoopRef loop);
size_t loopsplitBlockCount(LoopsplitLoopRef loop);
/// Fills `blocks` in reverse postorder.
void loopsplitBlocks(LoopsplitLoopRef loop, LoopsplitAnalysesRef analyses,
                     LLVMBasicBlockRef *blocks);
/// The innermost loop around a block, and the next around a loop. May be null.
LoopsplitLoopRef loopsplitLoopOf(LLVMBasicBlockRef block,
                                 LoopsplitAnalysesRef analyses);
LoopsplitLoopRef loopsplitParentLoop(LoopsplitLoopRef loop);
bool loopsplitContains(LoopsplitLoopRef loop, LLVMBasicBlockRef block);
bool loopsplitDominates(LLVMBasicBlockRef a, LLVMBasicBlockRef b,
                        LoopsplitAnalysesRef analyses);
/// Calls `sink` with the last instruction of each block that jumps back.
void loopsplitBackEdges(LLVMValueRef function,
                        void (*sink)(LLVMValueRef, void *), void *data);

// Nest.cpp: instructions

typedef struct {
  /// It may run anywhere, on any operands.
  bool is_speculatable;
  /// It may be deleted if its result is unused.
  bool is_removable;
  bool may_write;
  /// It returns, and is neither volatile nor atomic.
  bool returns_quietly;
  /// It says something to the optimiser, and becomes no code.
  bool is_marker;
  /// It is convergent, noduplicate or returns_twice.
  bool is_unique;
  bool becomes_call;
  bool has_fast_math;
  bool is_libm_sqrt;
  
} LoopsplitTraits;

LoopsplitTraits loopsplitTraits(LLVMValueRef instruction,
                                LoopsplitAnalysesRef analyses);
/// Reads a getelementptr as its base plus `bytes`, times an operand unless
/// `operand` comes back as 0.
bool loopsplitOffset(LLVMValueRef address, unsigned *operand, int64_t *bytes);
/// The bytes that a load or a store of `type` touches, or 0 if they vary.
uint64_t loopsplitStoreSize(LLVMTypeRef type, LLVMValueRef instruction);
bool loopsplitMayOverwrite(LLVMValueRef writer, LLVMValueRef load,
                           bool trustScopes, LoopsplitAnalysesRef analyses);
/// Whether the load cannot fault, wherever its address is known.
bool loopsplitIsDereferenceable(LLVMValueRef load);
/// What `load` would give at an offset from a constant address. May be null.
LLVMValueRef loopsplitReadConstant(LLVMValueRef load, LLVMValueRef address,
                                   int64_t offset);
/// The low 128 bits of an integer constant, extended with its sign.
void loopsplitConstantWords(LLVMValueRef constant, uint64_t words[2]);

// Nest.cpp: functions

/// How often the loop's header runs, if that is a constant, or else 0.
unsigned loopsplitConstantTrips(LoopsplitLoopRef loop, LoopsplitAnalysesRef analyses);
/// The width of the vectors that the function's attributes allow.
unsigned loopsplitVectorBits(LoopsplitAnalysesRef analyses);
bool loopsplitHasFastSqrt(LLVMTypeRef type, LoopsplitAnalysesRef analyses);
/// Whether a profile says that the function never ran.
bool loopsplitNeverRan(LLVMValueRef function);
bool loopsplitWantsLLVMRemarks(LLVMValueRef function);
/// `kind` is a LoopsplitRemarkKind. `location` is a DILocation, or null.
void loopsplitLLVMRemark(LLVMValueRef instruction, LLVMMetadataRef location,
                         unsigned kind, MlirStringRef name,
                         MlirStringRef message);
void loopsplitLLVMError(LLVMContextRef context, MlirStringRef message);

// Nest.cpp: changes

/// A distinct node whose first operand is itself.
LLVMMetadataRef loopsplitSelfNode(LLVMContextRef context, LLVMMetadataRef *rest,
                                  size_t count);
void loopsplitCopyMetadata(LLVMValueRef from, LLVMValueRef to);
/// Removes the values that a phi takes from outside `loop`.
void loopsplitRemoveEntries(LLVMValueRef phi, LoopsplitLoopRef loop);
/// Drops what would make an instruction undefined where it did not run before.
void loopsplitSpeculate(LLVMValueRef instruction);
/// Copies the debug records before `from`. `map` gives the new value of each
/// that they name, or null if it has none.
void loopsplitCopyDebugRecords(LLVMValueRef from, LLVMValueRef to,
                               LLVMValueRef (*map)(LLVMValueRef, void *),
                               void *data);
/// Makes the variables that `phi` gave a value take `value`, from `before` on.
void loopsplitDescribe(LLVMValueRef phi, LLVMValueRef value,
                       LLVMValueRef before);
/// Makes the uses of `value` outside `loop` take whichever of `values` reaches
/// them. Each is available at the end of its block in `blocks`.
void loopsplitReplaceOutside(LoopsplitLoopRef loop, LLVMValueRef value,
                             const LLVMBasicBlockRef *blocks,
                             const LLVMValueRef *values, size_t count);

#ifdef __cplusplus
}
#endif

#endif
