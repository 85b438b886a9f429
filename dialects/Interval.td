// The interval dialect. docs/dialect.md gives the reasons for its shape.

include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/OpBase.td"
include "mlir/Interfaces/ControlFlowInterfaces.td"
include "mlir/Interfaces/InferTypeOpInterface.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

def Interval_Dialect : Dialect {
  let name = "interval";
  let cppNamespace = "::loopsplit";
  let summary = "Facts about where the tests in a loop are true and false";
  let useDefaultAttributePrinterParser = 1;
  let hasOperationAttrVerify = 1;
  let extraClassDeclaration = "void registerAttributes();";
}

def Interval_BoxAttr : AttrDef<Interval_Dialect, "Box"> {
  let mnemonic = "box";
  let summary = "A box of index values, and the value of a condition in it";
  let description = [{
    Each side is signed and includes both of its ends.

    ```mlir
    #interval.box<[1, 10] x [-5, 0], false>
    ```
  }];
  let parameters = (ins
    // The first and the last value of each side in turn.
    ArrayRefParameter<"int64_t">:$ends,
    // 0 is false, 1 is true and 2 is unknown.
    "int8_t":$truth);
  let hasCustomAssemblyFormat = 1;
  let genVerifyDecl = 1;
}

// What is said of a mask holds for each of its lanes.
def Interval_Condition : AnyTypeOf<[I1, VectorOfAnyRankOf<[I1]>], "i1 or mask">;
def Interval_Chosen
    : AnyTypeOf<[AnySignlessIntegerOrIndex, VectorOfAnyRankOf<[I1]>],
                "signless integer, index or mask">;

class Interval_Op<string mnemonic, list<Trait> traits = []>
    : Op<Interval_Dialect, mnemonic, traits>;

// A fact is the identity on its first operand. It is not speculatable, because
// it may hold only where it stands.
class Interval_Fact<string mnemonic, list<Trait> traits = []>
    : Interval_Op<mnemonic, traits # [NoMemoryEffect]>;

def Interval_PiecewiseOp
    : Interval_Fact<"piecewise", [AttrSizedOperandSegments,
                                  AllTypesMatch<["condition", "result"]>]> {
  let summary = "The value of a condition on consecutive ranges of an index";
  let description = [{
    The piece that applies is the one before the first cut that exceeds the
    index, or the last if none does. With `every`, the cuts are compared with
    `(index - origin) mod period` instead. The fact is void where the guard is
    false.

    ```mlir
    %k = interval.piecewise %c along %i [true, %m, false] : index
    %k = interval.piecewise %c along %i [unknown, %m, true] if %ok : i32, i64
    %k = interval.piecewise %c along %i every %p from %o [true, %m, false] : i32
    %k = interval.piecewise %c along %i [true, %m, unknown] : i32 for vector<8xi1>
    ```
  }];
  let arguments = (ins
    Interval_Condition:$condition,
    AnySignlessIntegerOrIndex:$index,
    Variadic<AnySignlessIntegerOrIndex>:$cuts,
    Optional<AnySignlessIntegerOrIndex>:$period,
    Optional<AnySignlessIntegerOrIndex>:$origin,
    Optional<I1>:$guard,
    // One entry for each piece: 0 is false, 1 is true and 2 is unknown.
    DenseI8ArrayAttr:$pieces,
    UnitAttr:$unsignedIndex);
  let results = (outs Interval_Condition:$result);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
}

def Interval_BoxesOp : Interval_Fact<"boxes"> {
  let summary = "The value of a condition on disjoint boxes of its indices";
  let description = [{
    The condition is unknown wherever no box holds the indices. The order of the
    boxes means nothing: lowering finds a legal one from the loop's accesses.

    ```mlir
    %k = interval.boxes %c over (%x, %y) [
      #interval.box<[1, 10] x [1, 5], true>,
      #interval.box<[-10, 0] x [-5, 5], false>
    ] : index, index
    ```
  }];
  let arguments = (ins
    I1:$condition,
    Variadic<AnySignlessIntegerOrIndex>:$indices,
    TypedArrayAttrBase<Interval_BoxAttr, "array of boxes">:$boxes);
  let results = (outs I1:$result);
  let assemblyFormat = [{
    $condition `over` ` ` `(` $indices `)` custom<Boxes>($boxes) attr-dict
    `:` type($indices)
  }];
  let hasVerifier = 1;
}

def Interval_EqualsOp
    : Interval_Fact<"equals", [AllTypesMatch<["condition", "result"]>]> {
  let summary = "A condition has the value of a twin that is easier to decide";
  let description = [{
    The twin is built from other facts and from values that do not change along
    the index. The fact is void where the guard is false.

    ```mlir
    %k = interval.equals %c, %twin along %i if %ok : index
    ```
  }];
  let arguments = (ins
    Interval_Condition:$condition,
    I1:$twin,
    AnySignlessIntegerOrIndex:$index,
    Optional<I1>:$guard);
  let results = (outs Interval_Condition:$result);
  let assemblyFormat = [{
    $condition `,` $twin `along` $index (`if` $guard^)? attr-dict
    `:` type($index) `` custom<ConditionType>(type($condition))
  }];
}

def Interval_ChoiceOp : Interval_Fact<"choice",
    [AllTypesMatch<["value", "ifTrue", "ifFalse", "result"]>]> {
  let summary = "Names what a minimum, a maximum, an absolute or a mask equals";
  let description = [{
    ```mlir
    %m = arith.minsi %a, %b : index
    %r = interval.choice %m is %k ? %a : %b : index
    ```
  }];
  let arguments = (ins
    Interval_Chosen:$value,
    I1:$condition,
    Interval_Chosen:$ifTrue,
    Interval_Chosen:$ifFalse);
  let results = (outs Interval_Chosen:$result);
  let assemblyFormat = [{
    $value `is` $condition `?` $ifTrue `:` $ifFalse attr-dict `:` type($value)
  }];
}

def Interval_FitsOp : Interval_Fact<"fits"> {
  let summary = "A run of elements from an index ends within a size";
  let description = [{
    The fact is void where the condition is false. Where that is settled, a
    transfer that starts at the result is in bounds along that dimension, if it
    has at most `count` lanes there and the dimension has that size.

    ```mlir
    %at = interval.fits %j + 8 <= %columns if %k
    %v = vector.transfer_read %x[%i, %at], %pad : memref<?x?xf32>, vector<8xf32>
    ```
  }];
  let arguments = (ins
    Index:$start,
    Index:$size,
    I1:$condition,
    ConfinedAttr<I64Attr, [IntPositive]>:$count);
  let results = (outs Index:$result);
  let assemblyFormat = [{
    $start `+` $count ` ` `<` `` `=` $size `if` $condition attr-dict
  }];
}

def Interval_Assumptions : Resource<"::loopsplit::Assumptions">;

def Interval_AssumeOp
    : Interval_Op<"assume", [MemoryEffects<[MemWrite<Interval_Assumptions>]>]> {
  let summary = "A condition is true whenever control gets here";
  let description = [{
    Names the winning branch of an `affine.if` or an `scf.index_switch`: a
    region whose assumption is false is not the one that runs.

    ```mlir
    interval.assume %k
    ```
  }];
  let arguments = (ins I1:$condition);
  let assemblyFormat = "$condition attr-dict";
}

def Interval_SearchOp : Interval_Op<"search",
    [RecursiveMemoryEffects, AllTypesMatch<["lower", "upper", "result"]>]> {
  let summary = "The first integer in a range at which a predicate holds";
  let description = [{
    The range is signed and half-open, and its length fits the type unsigned.
    Once true, the predicate must stay true up to `upper`. The result is `upper`
    if it never holds.

    ```mlir
    %root = interval.search %lo to %hi : i64 {
    ^bb0(%x: i64):
      %square = arith.muli %x, %x : i64
      %past = arith.cmpi sge, %square, %limit : i64
      interval.yield %past
    }
    ```
  }];
  let arguments = (ins AnySignlessInteger:$lower, AnySignlessInteger:$upper);
  let results = (outs AnySignlessInteger:$result);
  let regions = (region SizedRegion<1>:$predicate);
  let assemblyFormat = [{
    $lower `to` $upper `:` type($result) attr-dict-with-keyword $predicate
  }];
  let hasRegionVerifier = 1;
}

def Interval_YieldOp
    : Interval_Op<"yield", [Pure, Terminator, HasParent<"SearchOp">]> {
  let summary = "The value of a search's predicate";
  let arguments = (ins I1:$holds);
  let assemblyFormat = "$holds attr-dict";
}
