// The C interface between Rust and MLIR's C++. build.rs generates Rust's side
// from this file. A handle must be live, and of the kind that its name says.

#ifndef LOOPSPLIT_GLUE_H
#define LOOPSPLIT_GLUE_H

#include "mlir-c/IR.h"

#ifdef __cplusplus
extern "C" {
#endif

// Passes.cpp

typedef struct {
  MlirStringRef name, value;
} LoopsplitOption;

/// Runs the pass with the given flag, and says whether it succeeded.
typedef bool (*LoopsplitPassBody)(MlirStringRef flag, MlirOperation op,
                                  const LoopsplitOption *options, size_t count);

void loopsplitRegisterPasses(LoopsplitPassBody body);
void loopsplitRegisterDialect(MlirDialectRegistry registry);
/// Loads every dialect that the passes may create operations of.
void loopsplitLoadDialects(MlirContext context);
/// Loads only those that a split needs, and may run while another dialect loads.
void loopsplitLoadEmitted(MlirContext context);

// Placeholder.cpp

void loopsplitRegisterPlaceholders(MlirDialectRegistry registry);

// Transforms.cpp

typedef struct {
  const MlirOperation *data;
  size_t count;
} LoopsplitOps;

typedef struct {
  MlirLocation at;
  MlirStringRef text;
} LoopsplitNote;

typedef struct {
  LoopsplitOps results[2], erased;
  /// A silenceable failure, unless it is empty.
  MlirStringRef failure;
  const LoopsplitNote *notes;
  size_t note_count;
} LoopsplitTransformed;

typedef void (*LoopsplitTransformSink)(const LoopsplitTransformed *, void *);
/// Applies `op`, and calls `sink` unless it fails definitely.
typedef bool (*LoopsplitTransformBody)(MlirOperation op, LoopsplitOps loops,
                                       LoopsplitOps tests,
                                       LoopsplitTransformSink sink, void *data);

void loopsplitRegisterTransforms(MlirDialectRegistry registry,
                                 LoopsplitTransformBody body);

// Opt.cpp

typedef bool (*LoopsplitOptBody)(MlirStringRef inputPath,
                                 MlirStringRef outputPath, bool needsInput,
                                 void *data);

/// Parses mlir-opt's command line, then calls `body`.
bool loopsplitOptMain(int argc, char **argv, MlirDialectRegistry registry,
                      MlirStringRef version, LoopsplitOptBody body, void *data);
/// Runs the pipeline. Without a `sink` the result goes to standard output.
bool loopsplitOptRun(MlirDialectRegistry registry, MlirStringRef name,
                     MlirStringRef source, MlirStringCallback sink, void *data);

// Remarks.cpp

typedef enum {
  LoopsplitPassed,
  LoopsplitMissed,
  LoopsplitAnalysis
} LoopsplitRemarkKind;

bool loopsplitWantsRemarks(MlirContext context);
void loopsplitRemark(MlirLocation at, LoopsplitRemarkKind kind,
                     MlirStringRef name, MlirStringRef message);
/// A diagnostic that no filter of remarks holds back.
void loopsplitPrint(MlirLocation at, MlirStringRef message);
void loopsplitWarn(MlirLocation at, MlirStringRef message);

// Boxes.cpp

MlirAttribute loopsplitBoxAttr(MlirContext context, const int64_t *ends,
                               size_t count, int8_t truth);
/// Null for an attribute of another kind.
const int64_t *loopsplitBoxEnds(MlirAttribute attribute, size_t *count,
                                int8_t *truth);

// Utilities.cpp

bool loopsplitIsMemoryEffectFree(MlirOperation op);
bool loopsplitIsSpeculatable(MlirOperation op);
bool loopsplitIsRemovable(MlirOperation op);
bool loopsplitHasOnlyNestedEffects(MlirOperation op);
bool loopsplitMayBeIsolated(MlirOperation op);
bool loopsplitMayWrite(MlirOperation op, MlirValue buffer);
bool loopsplitIsAffineDim(MlirValue value);
bool loopsplitIsAffineSymbol(MlirValue value);
unsigned loopsplitIndexBits(MlirOperation op);
MlirOperation loopsplitLookupSymbol(MlirOperation from, MlirAttribute symbol);
MlirAttribute loopsplitIntegerAttr(MlirType type, unsigned bits, uint64_t low,
                                   uint64_t high);
void loopsplitIntegerWords(MlirAttribute integer, uint64_t words[2]);
void loopsplitDropReferences(MlirOperation op);
/// Whether anything uses a value or a block that `op` or its regions define.
bool loopsplitIsReferenced(MlirOperation op);
/// Frees the affine operations in `op`, and `op` itself if it is one.
bool loopsplitLowerAffine(MlirOperation op);

// Shapes.cpp

bool loopsplitHasUnitStride(MlirType type);
/// Null unless the value is a result in destination-passing style.
MlirValue loopsplitDestination(MlirValue value);
/// 0 unless the operation is a structured one of linalg.
unsigned loopsplitLoopCount(MlirOperation op);
/// Null if no operand has the loop's length.
MlirValue loopsplitLoopExtent(MlirOperation op, unsigned loop,
                              unsigned *dimension);

/// Takes over what has been unlinked.
typedef struct {
  void (*operation)(MlirOperation);
  void (*block)(MlirBlock);
} LoopsplitGraveyard;

/// Folds each operation once, or applies one of its canonicalisation patterns.
/// Frees nothing, and says whether anything changed.
bool loopsplitCanonicalize(const MlirOperation *ops, size_t count,
                           LoopsplitGraveyard graveyard);

// LLVMDialect.cpp

MlirAttribute loopsplitFreshScope(MlirAttribute scope);
/// Bit 0 is nsw and bit 1 is nuw.
unsigned loopsplitOverflowFlags(MlirOperation op);
bool loopsplitIsInBounds(MlirOperation op);
uint64_t loopsplitAllocationSize(MlirOperation op, MlirType type);

// Hints.cpp

/// Merges `hints` into the annotation of `loop`: their rule on progress, and
/// their vectorisation, interleaving and unrolling unless it has any of its own.
void loopsplitHintLoop(MlirOperation loop, MlirAttribute hints);

typedef void (*LoopsplitHintSink)(MlirStringRef name, uint64_t value,
                                  void *data);
/// Lists the fields that an annotation sets. A flag has the value 0 or 1.
void loopsplitListHints(MlirAttribute annotation, LoopsplitHintSink sink,
                        void *data);

// Target.cpp

typedef struct {
  unsigned index_bits, vector_bits;
  bool has_masks;
  /// Whether doubles, and their square root, need no library.
  bool has_fpu;
  /// Whether floats may be computed in the x87's extended precision.
  bool has_x87;
  /// Whether the back end fuses llvm.fmuladd.
  bool fuses_f32, fuses_f64;
} LoopsplitWidths;

typedef enum {
  LoopsplitFound,
  LoopsplitUnknownTriple,
  LoopsplitUnknownCpu,
  LoopsplitUnknownFeature
} LoopsplitLookup;

void loopsplitHostTarget(MlirStringCallback sink, void *text);
void loopsplitNormalTriple(MlirStringRef triple, MlirStringCallback sink,
                           void *text);
LoopsplitLookup loopsplitLookupTarget(MlirStringRef triple, MlirStringRef cpu,
                                      MlirStringRef features,
                                      LoopsplitWidths *widths,
                                      MlirStringCallback sink, void *layout);
MlirAttribute loopsplitDataLayoutSpec(MlirContext context,
                                      MlirStringRef layout);
/// Frees operations inside `op`.
void loopsplitUnrollVectors(MlirOperation op);

#ifdef __cplusplus
}
#endif

#endif
