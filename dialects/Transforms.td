// The operations that loopsplit adds to the transform dialect. docs/transform.md has examples.

include "mlir/Dialect/Transform/IR/TransformDialect.td"
include "mlir/Dialect/Transform/Interfaces/TransformInterfaces.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

// An option that is left out has the default of the pass option of its name.
defvar partitionOptions = (ins
  OptionalAttr<StrAttr>:$strategy,
  OptionalAttr<I64Attr>:$max_growth,
  OptionalAttr<I64Attr>:$max_boxes,
  OptionalAttr<BoolAttr>:$egg);
defvar lowerOptions = (ins
  OptionalAttr<BoolAttr>:$check,
  OptionalAttr<BoolAttr>:$always,
  OptionalAttr<BoolAttr>:$optimize_size,
  OptionalAttr<BoolAttr>:$print_plan);
defvar targetOption = (ins OptionalAttr<StrAttr>:$target);

defvar loops = (ins TransformHandleTypeInterface:$loops);
defvar tests = (ins Optional<TransformHandleTypeInterface>:$tests);
defvar pieces = (outs
  TransformHandleTypeInterface:$interior,
  TransformHandleTypeInterface:$others);

class Interval_TransformOp<string mnemonic, string selection>
    : Op<Transform_Dialect, "interval." # mnemonic, [
        DeclareOpInterfaceMethods<MemoryEffectsOpInterface>,
        DeclareOpInterfaceMethods<TransformOpInterface>]> {
  let cppNamespace = "::loopsplit";
  let assemblyFormat = "$loops " # selection #
      " attr-dict `:` functional-type(operands, results)";
  let extraClassDeclaration = [{
    // The tests lie inside the loops, whose handle is consumed.
    bool allowsRepeatedHandleOperands() { return true; }
  }];
}

def SplitOp : Interval_TransformOp<"split", "(`on` $tests^)?"> {
  let summary = "Removes the index tests from a nest";
  let description = [{
    Consumes `loops`. `interior` has the copies that run most of the iterations,
    and `others` has the loops around them. With `tests`, only those operations
    and the tests that feed them are split on. A nest that is not split causes a
    silenceable failure, and goes to `others`.
  }];
  let arguments = !con(loops, tests, partitionOptions, lowerOptions, targetOption);
  let results = pieces;
}

def PartitionOp : Interval_TransformOp<"partition", "(`on` $tests^)?"> {
  let summary = "States where the index tests of a nest are true and false";
  let description = [{
    Consumes `loops`, and returns the annotated loops. A nest that gets no fact
    causes a silenceable failure.
  }];
  let arguments = !con(loops, tests, partitionOptions, targetOption);
  let results = (outs TransformHandleTypeInterface:$annotated);
}

def LowerOp : Interval_TransformOp<"lower", ""> {
  let summary = "Splits a nest by the facts in it";
  let description = [{
    Consumes `loops`. The results and the failure are those of `split`.
  }];
  let arguments = !con(loops, lowerOptions, targetOption);
  let results = pieces;
}
