// LLVM's analyses and utilities that its C API lacks.

#include "Glue.h"
#include "Plugin.h"

#include "mlir/CAPI/Support.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/Loads.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/OptimizationRemarkEmitter.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"

using namespace llvm;

static constexpr const char *passName = "loopsplit";

static Loop *unwrap(LoopsplitLoopRef loop) {
  return reinterpret_cast<Loop *>(loop);
}

static LoopsplitLoopRef wrap(Loop *loop) {
  return reinterpret_cast<LoopsplitLoopRef>(loop);
}

template <typename Analysis> static auto &get(LoopsplitAnalysesRef analyses) {
  auto [function, manager] =
      *reinterpret_cast<std::pair<Function *, FunctionAnalysisManager *> *>(
          analyses);
  return manager->template getResult<Analysis>(*function);
}

LLVMBasicBlockRef loopsplitHeader(LoopsplitLoopRef loop) {
  return wrap(unwrap(loop)->getHeader());
}

size_t loopsplitBlockCount(LoopsplitLoopRef loop) {
  return unwrap(loop)->getNumBlocks();
}

void loopsplitBlocks(LoopsplitLoopRef loop, LoopsplitAnalysesRef analyses,
                     LLVMBasicBlockRef *blocks) {
  LoopBlocksRPO order(unwrap(loop));
  order.perform(&get<LoopAnalysis>(analyses));
  for (BasicBlock *block : order)
    *blocks++ = wrap(block);
}

LoopsplitLoopRef loopsplitLoopOf(LLVMBasicBlockRef block,
                                 LoopsplitAnalysesRef analyses) {
  return wrap(get<LoopAnalysis>(analyses).getLoopFor(unwrap(block)));
}

LoopsplitLoopRef loopsplitParentLoop(LoopsplitLoopRef loop) {
  return wrap(unwrap(loop)->getParentLoop());
}

bool loopsplitContains(LoopsplitLoopRef loop, LLVMBasicBlockRef block) {
  return unwrap(loop)->contains(unwrap(block));
}

bool loopsplitDominates(LLVMBasicBlockRef a, LLVMBasicBlockRef b,
                        LoopsplitAnalysesRef analyses) {
  return get<DominatorTreeAnalysis>(analyses).dominates(unwrap(a), unwrap(b));
}

void loopsplitBackEdges(LLVMValueRef function,
                        void (*sink)(LLVMValueRef, void *), void *data) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> edges;
  if (!unwrap<Function>(function)->empty())
    FindFunctionBackedges(*unwrap<Function>(function), edges);
  for (auto [latch, header] : edges)
    sink(wrap(latch->getTerminator()), data);
}

LoopsplitTraits loopsplitTraits(LLVMValueRef instruction,
                                LoopsplitAnalysesRef analyses) {
  Instruction &it = *unwrap<Instruction>(instruction);
  LoopsplitTraits traits = {};
  traits.is_speculatable = !it.mayReadOrWriteMemory() &&
                           isSafeToSpeculativelyExecuteWithVariableReplaced(&it);
  traits.is_removable = !it.mayHaveSideEffects() && !isa<AllocaInst>(it);
  traits.may_write = it.mayWriteToMemory();
  traits.returns_quietly = isGuaranteedToTransferExecutionToSuccessor(&it) &&
                           !it.isVolatile() && !it.isAtomic();
  traits.has_fast_math = isa<FPMathOperator>(it) && it.getFastMathFlags().any();
  auto *call = dyn_cast<CallBase>(&it);
  if (!call)
    return traits;

  auto *intrinsic = dyn_cast<IntrinsicInst>(call);
  Function *callee = call->getCalledFunction();
  LibFunc known;
  traits.is_marker = intrinsic && intrinsic->isAssumeLikeIntrinsic();
  traits.returns_quietly &=
      intrinsic || call->getMemoryEffects()
                       .getWithoutLoc(IRMemLocation::ErrnoMem)
                       .onlyReadsMemory();
  traits.is_unique = call->isConvergent() || call->cannotDuplicate() ||
                     call->hasFnAttr(Attribute::ReturnsTwice);
  traits.becomes_call =
      !callee || get<TargetIRAnalysis>(analyses).isLoweredToCall(callee);
  traits.is_libm_sqrt =
      get<TargetLibraryAnalysis>(analyses).getLibFunc(*call, known) &&
      (known == LibFunc_sqrt || known == LibFunc_sqrtf) && !call->isStrictFP();
  return traits;
}

bool loopsplitOffset(LLVMValueRef address, unsigned *operand, int64_t *bytes) {
  auto &it = *unwrap<GetElementPtrInst>(address);
  const DataLayout &layout = it.getDataLayout();
  unsigned bits = layout.getIndexTypeSizeInBits(it.getType());
  SmallMapVector<Value *, APInt, 4> terms;
  APInt constant(bits, 0);
  if (bits > 64 || !it.collectOffset(layout, bits, terms, constant) ||
      terms.size() + !constant.isZero() > 1)
    return false;
  *operand = 0;
  *bytes = (terms.empty() ? constant : terms.front().second).getSExtValue();
  for (Use &index : it.indices())
    if (!isa<ConstantInt>(index) && std::exchange(*operand, index.getOperandNo()))
      return false;
  return terms.empty() == (*operand == 0);
}

uint64_t loopsplitStoreSize(LLVMTypeRef type, LLVMValueRef instruction) {
  TypeSize size =
      unwrap<Instruction>(instruction)->getDataLayout().getTypeStoreSize(
          unwrap(type));
  return size.isFixed() ? size.getFixedValue() : 0;
}

bool loopsplitMayOverwrite(LLVMValueRef writer, LLVMValueRef load,
                           bool trustScopes, LoopsplitAnalysesRef analyses) {
  MemoryLocation place = MemoryLocation::get(unwrap<LoadInst>(load));
  if (!trustScopes)
    place.AATags.Scope = place.AATags.NoAlias = nullptr;
  return isModSet(get<AAManager>(analyses).getModRefInfo(
      unwrap<Instruction>(writer), place));
}

bool loopsplitIsDereferenceable(LLVMValueRef load) {
  return isSafeToSpeculativelyExecute(unwrap<LoadInst>(load));
}

LLVMValueRef loopsplitReadConstant(LLVMValueRef load, LLVMValueRef address,
                                   int64_t offset) {
  auto *it = unwrap<LoadInst>(load);
  const DataLayout &layout = it->getDataLayout();
  APInt bytes(layout.getIndexSizeInBits(0), offset, true, true);
  return wrap(ConstantFoldLoadFromConstPtr(unwrap<Constant>(address),
                                           it->getType(), bytes, layout));
}

void loopsplitConstantWords(LLVMValueRef constant, uint64_t words[2]) {
  APInt value = unwrap<ConstantInt>(constant)->getValue().sextOrTrunc(128);
  std::copy_n(value.getRawData(), 2, words);
}

unsigned loopsplitConstantTrips(LoopsplitLoopRef loop,
                                LoopsplitAnalysesRef analyses) {
  // What the pipeline's own analysis has been asked changes its later answers.
  ScalarEvolution evolution(*unwrap(loop)->getHeader()->getParent(),
                            get<TargetLibraryAnalysis>(analyses),
                            get<AssumptionAnalysis>(analyses),
                            get<DominatorTreeAnalysis>(analyses),
                            get<LoopAnalysis>(analyses));
  return evolution.getSmallConstantTripCount(unwrap(loop));
}

unsigned loopsplitVectorBits(LoopsplitAnalysesRef analyses) {
  return get<TargetIRAnalysis>(analyses).getRegisterBitWidth(
      TargetTransformInfo::RGK_FixedWidthVector);
}

bool loopsplitHasFastSqrt(LLVMTypeRef type, LoopsplitAnalysesRef analyses) {
  return get<TargetIRAnalysis>(analyses).haveFastSqrt(unwrap(type));
}

bool loopsplitNeverRan(LLVMValueRef function) {
  auto entries = unwrap<Function>(function)->getEntryCount();
  return entries && entries->getCount() == 0;
}

bool loopsplitWantsLLVMRemarks(LLVMValueRef function) {
  return OptimizationRemarkEmitter::allowExtraAnalysis(
      *unwrap<Function>(function), passName);
}

void loopsplitLLVMRemark(LLVMValueRef instruction, LLVMMetadataRef location,
                         unsigned kind, MlirStringRef name,
                         MlirStringRef message) {
  BasicBlock *block = unwrap<Instruction>(instruction)->getParent();
  DebugLoc place(cast_or_null<DILocation>(unwrap(location)));
  auto emit = [&](auto remark) {
    remark << ore::NV("Message", unwrap(message));
    for (DebugLoc call = place; call && (call = call.getInlinedAt());)
      if (call.getLine())
        remark << ", inlined at " << ore::NV("CallSite", call);
    OptimizationRemarkEmitter(block->getParent()).emit(remark);
  };
  if (kind == LoopsplitPassed)
    emit(OptimizationRemark(passName, unwrap(name), place, block));
  else if (kind == LoopsplitMissed)
    emit(OptimizationRemarkMissed(passName, unwrap(name), place, block));
  else
    emit(OptimizationRemarkAnalysis(passName, unwrap(name), place, block));
}

void loopsplitLLVMError(LLVMContextRef context, MlirStringRef message) {
  unwrap(context)->emitError(unwrap(message));
}

LLVMMetadataRef loopsplitSelfNode(LLVMContextRef context, LLVMMetadataRef *rest,
                                  size_t count) {
  SmallVector<Metadata *> operands{nullptr};
  operands.append(unwrap(rest), unwrap(rest) + count);
  MDNode *node = MDNode::getDistinct(*unwrap(context), operands);
  node->replaceOperandWith(0, node);
  return wrap(node);
}

void loopsplitCopyMetadata(LLVMValueRef from, LLVMValueRef to) {
  unwrap<Instruction>(to)->copyMetadata(*unwrap<Instruction>(from));
}

void loopsplitRemoveEntries(LLVMValueRef phi, LoopsplitLoopRef loop) {
  auto *it = unwrap<PHINode>(phi);
  it->removeIncomingValueIf(
      [&](unsigned at) {
        return !unwrap(loop)->contains(it->getIncomingBlock(at));
      },
      false);
}

void loopsplitSpeculate(LLVMValueRef instruction) {
  unwrap<Instruction>(instruction)->dropUBImplyingAttrsAndMetadata();
}

void loopsplitCopyDebugRecords(LLVMValueRef from, LLVMValueRef to,
                               LLVMValueRef (*map)(LLVMValueRef, void *),
                               void *data) {
  auto copies =
      unwrap<Instruction>(to)->cloneDebugInfoFrom(unwrap<Instruction>(from));
  auto renamed = [&](const Value *old) { return unwrap(map(wrap(old), data)); };
  for (DbgVariableRecord &record : filterDbgVars(copies)) {
    if (record.isDbgAssign() && record.getAddress()) {
      if (Value *address = renamed(record.getAddress()))
        record.setAddress(address);
      else
        record.setKillAddress();
    }
    SmallVector<Value *> values(map_range(record.location_ops(), renamed));
    if (is_contained(values, nullptr))
      record.setKillLocation();
    else
      for (auto [at, value] : enumerate(values))
        record.replaceVariableLocationOp(at, value);
  }
}

void loopsplitDescribe(LLVMValueRef phi, LLVMValueRef value,
                       LLVMValueRef before) {
  auto *old = unwrap<Instruction>(phi), *place = unwrap<Instruction>(before);
  for (DbgVariableRecord &record :
       filterDbgVars(old->getParent()->getFirstNonPHIIt()->getDbgRecordRange()))
    if (record.isDbgValue() && record.getNumVariableLocationOps() == 1 &&
        record.getVariableLocationOp(0) == old) {
      DbgVariableRecord *copy = record.clone();
      copy->replaceVariableLocationOp(old, unwrap(value));
      place->getParent()->insertDbgRecordBefore(copy, place->getIterator());
    }
}

void loopsplitReplaceOutside(LoopsplitLoopRef loop, LLVMValueRef value,
                             const LLVMBasicBlockRef *blocks,
                             const LLVMValueRef *values, size_t count) {
  auto *old = unwrap<Instruction>(value);
  SSAUpdater updater;
  updater.Initialize(old->getType(), old->getName());
  
  for (size_t at = 0; at < count; ++at)
    updater.AddAvailableValue(unwrap(blocks[at]), unwrap(values[at]));
  SmallVector<Use *> uses;
  for (Use &use : old->uses()) {
    auto *user = cast<Instruction>(use.getUser());
    auto *phi = dyn_cast<PHINode>(user);
    if (!unwrap(loop)->contains(phi ? phi->getIncomingBlock(use)
                                    : user->getParent()))
      uses.push_back(&use);
  }
  for (Use *use : uses)
    updater.RewriteUse(*use);
  SmallVector<DbgVariableRecord *> records;
  findDbgValues(old, records);
  erase_if(records,
           [&](auto *it) { return unwrap(loop)->contains(it->getParent()); });
  updater.UpdateDebugValues(old, records);
}
