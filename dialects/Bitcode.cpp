// Carries single functions between an LLVM module and MLIR. src/mlir/bitcode.rs
// declares these.

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "mlir/Target/LLVMIR/Import.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMIRToLLVMTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"

using namespace llvm;

namespace {
/// Finds each global of a moved body in its new module, or declares it there.
struct GlobalsByName : ValueMaterializer {
  Module &module;
  explicit GlobalsByName(Module &module) : module(module) {}

  Value *materialize(Value *value) override {
    auto *global = dyn_cast<GlobalValue>(value);
    if (!global || global->getParent() == &module)
      return nullptr;
    if (GlobalValue *known = module.getNamedValue(global->getName()))
      return known;
    if (auto *type = dyn_cast<FunctionType>(global->getValueType())) {
      Function *declared = Function::Create(type, GlobalValue::ExternalLinkage,
                                            global->getAddressSpace(),
                                            global->getName(), &module);
      if (auto *function = dyn_cast<Function>(global)) {
        declared->setAttributes(function->getAttributes());
        declared->setCallingConv(function->getCallingConv());
      }
      return declared;
    }
    return new GlobalVariable(
        module, global->getValueType(), false, GlobalValue::ExternalLinkage,
        nullptr, global->getName(), nullptr, global->getThreadLocalMode(),
        global->getAddressSpace());
  }
};

/// Export makes a new `struct.s.1` for each `struct.s`. This undoes that.
struct OriginalTypes : ValueMapTypeRemapper {
  DenseSet<Type *> exported;

  Type *remapType(Type *type) override {
    if (exported.contains(type))
      if (auto *original = StructType::getTypeByName(
              type->getContext(), type->getStructName().rsplit('.').first))
        return original;
    SmallVector<Type *> parts;
    for (Type *part : type->subtypes())
      parts.push_back(remapType(part));
    if (ArrayRef(parts) == type->subtypes())
      return type;
    if (auto *array = dyn_cast<ArrayType>(type))
      return ArrayType::get(parts[0], array->getNumElements());
    if (auto *function = dyn_cast<FunctionType>(type))
      return FunctionType::get(parts[0], ArrayRef(parts).drop_front(),
                               function->isVarArg());
    return StructType::get(type->getContext(), parts,
                           cast<StructType>(type)->isPacked());
  }
};

void moveBody(Function &from, Function &to, ValueToValueMapTy &map,
              RemapFlags flags, ValueMapTypeRemapper *types) {
  to.splice(to.end(), &from);
  to.setSubprogram(from.getSubprogram());
  from.setSubprogram(nullptr);
  for (auto [old, argument] : zip(from.args(), to.args()))
    map[&old] = &argument;
  GlobalsByName globals(*to.getParent());
  RemapFunction(to, map, flags | RF_IgnoreMissingLocals, types, &globals);
}

void say(const Twine &words, MlirStringCallback sink, void *text) {
  sink(wrap(StringRef(words.str())), text);
}
} // namespace

extern "C" {

void loopsplitRegisterTranslations(MlirContext context) {
  mlir::registerBuiltinDialectTranslation(*unwrap(context));
  mlir::registerLLVMDialectTranslation(*unwrap(context));
  mlir::registerLLVMDialectImport(*unwrap(context));
}

void loopsplitNameGlobals(Module *module) {
  for (GlobalValue &global : module->global_values())
    if (!global.hasName())
      global.setName("unnamed");
}

bool loopsplitHasLoop(Function *function) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> edges;
  if (!function->isDeclarationForLinker())
    FindFunctionBackedges(*function, edges);
  return !edges.empty();
}

void loopsplitFunctionPlace(Function *function, MlirStringCallback sink,
                            void *text) {
  if (DISubprogram *place = function->getSubprogram())
    say(place->getFilename() + ":" + Twine(place->getLine()) + ":1", sink,
        text);
}

/// One line for each opcode, and for each attribute of the function or a call.
void loopsplitListFeatures(Function *function, MlirStringCallback sink,
                           void *text) {
  auto list = [&](StringRef owner, AttributeSet attributes) {
    for (Attribute attribute : attributes)
      say(owner + " " +
              (attribute.isStringAttribute() ? attribute.getKindAsString()
                                             : Attribute::getNameFromAttrKind(
                                                   attribute.getKindAsEnum())) +
              "\n",
          sink, text);
  };
  list("function", function->getAttributes().getFnAttrs());
  if (function->hasPersonalityFn())
    say("function personality\n", sink, text);
  if (any_of(*function, [](auto &block) { return block.hasAddressTaken(); }))
    say("function blockaddress\n", sink, text);
  for (Instruction &instruction : instructions(function))
    if (auto *call = dyn_cast<CallBase>(&instruction)) {
      list("call", call->getAttributes().getFnAttrs());
      if (!isa<CallInst>(call))
        say(Twine("call ") + call->getOpcodeName() + "\n", sink, text);
    }
}

MlirModule loopsplitImportModule(Module *module, MlirContext context) {
  return wrap(mlir::translateLLVMIRToModule(std::unique_ptr<Module>(module),
                                            unwrap(context), false, false,
                                            false)
                  .release());
}

/// Moves the body of `function` to a module of its own.
Module *loopsplitIsolate(Function *function) {
  auto *module = new Module("", function->getContext());
  module->setDataLayout(function->getDataLayout());
  module->setTargetTriple(function->getParent()->getTargetTriple());
  ValueToValueMapTy map;
  Value *alone = GlobalsByName(*module).materialize(function);
  moveBody(*function, *cast<Function>(alone), map, RF_NoModuleLevelChanges,
           nullptr);
  return module;
}

/// Gives the function that `prepared` was cloned from its body in `source`.
bool loopsplitTransplant(MlirModule source, Function *prepared, Module *into) {
  std::unique_ptr<Module> exported =
      mlir::translateModuleToLLVMIR(unwrap(source), into->getContext());
  if (!exported)
    return false;
  Function *from = exported->getFunction(prepared->getName());
  Function *to = into->getFunction(prepared->getName());

  OriginalTypes types;
  types.exported.insert_range(exported->getIdentifiedStructTypes());
  ValueToValueMapTy map;
  if (DISubprogram *original = to->getSubprogram()) {
    map.MD()[original->getUnit()].reset(original->getUnit());
    if (NamedMDNode *units = exported->getNamedMetadata("llvm.dbg.cu"))
      for (MDNode *unit : units->operands())
        map.MD()[unit].reset(original->getUnit());
  }
  // Lowering may have added strings of its own.
  for (GlobalVariable &global : make_early_inc_range(exported->globals()))
    if (global.hasInitializer()) {
      global.removeFromParent();
      into->insertGlobalVariable(&global);
    }

  for (BasicBlock &block : *to)
    block.dropAllReferences();
  to->erase(to->begin(), to->end());
  AttributeFuncs::mergeAttributesForInlining(*to, *prepared);
  moveBody(*from, *to, map, RF_ReuseAndMutateDistinctMDs, &types);
  return true;
}

/// Aligns the innermost loops that carry a float and are not borders, in the
/// function that `prepared` was cloned from. MLIR has no such annotation.
void loopsplitAlignFloatLoops(Function *prepared, Module *in, unsigned bytes) {
  DominatorTree dominators(*in->getFunction(prepared->getName()));
  LoopInfo loops(dominators);
  auto isFloat = [](PHINode &it) { return it.getType()->isFloatingPointTy(); };
  for (Loop *loop : loops.getLoopsInPreorder())
    if (loop->isInnermost() && any_of(loop->getHeader()->phis(), isFloat) &&
        !findOptionMDForLoop(loop, "llvm.loop.unroll.runtime.disable"))
      addStringMetadataToLoop(loop, "llvm.loop.align", bytes);
}
}
