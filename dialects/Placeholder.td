// Stand-ins for the LLVM instructions that the plugin does not translate. They
// exist only between src/llvm's import and its export.

include "mlir/IR/OpBase.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

def Placeholder_Dialect : Dialect {
  let name = "placeholder";
  let cppNamespace = "::loopsplit::placeholder";
  let summary = "LLVM instructions, known only by their operands and effects";
}

class Placeholder_Op<string mnemonic, string what, list<Trait> traits = []>
    : Op<Placeholder_Dialect, mnemonic, traits> {
  let summary = what;
  let arguments = (ins Variadic<AnyType>:$inputs);
  let results = (outs Variadic<AnyType>:$outputs);
}

def Placeholder_InputOp
    : Placeholder_Op<"input", "A value from outside the nest", [Pure]>;
def Placeholder_PureOp
    : Placeholder_Op<"pure", "Arithmetic that may run anywhere", [Pure]>;
def Placeholder_ReadOp
    : Placeholder_Op<"read", "May read memory or trap, and may go if unused",
                     [MemoryEffects<[MemRead]>]>;
def Placeholder_MarkerOp
    : Placeholder_Op<"marker", "Says something to LLVM, and becomes no code">;
def Placeholder_EffectOp : Placeholder_Op<"effect", "May do anything">;
def Placeholder_QueryOp
    : Placeholder_Op<"query", "A call that may go if its result is unused",
                     [MemoryEffects<[MemRead]>]>;
def Placeholder_CallOp
    : Placeholder_Op<"call", "A call, or an access that no vector can make">;
def Placeholder_ExitOp
    : Placeholder_Op<"exit", "Jumps out of the nest, and does not return">;
