// What LLVM knows about a target, and the upstream steps of lowering to one
// that the C API lacks.

#include "Glue.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Dialect/DLTI/DLTI.h"
#include "mlir/Dialect/Vector/Transforms/LoweringPatterns.h"
#include "mlir/Dialect/Vector/Transforms/VectorRewritePatterns.h"
#include "mlir/Target/LLVMIR/Import.h"
#include "mlir/Transforms/GreedyPatternRewriteDriver.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/CodeGen/MachineModuleInfo.h"
#include "llvm/CodeGen/TargetLowering.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/TargetParser/Host.h"

#include <mutex>

using namespace mlir;

static LoopsplitWidths measure(llvm::TargetMachine &machine) {
  llvm::LLVMContext context;
  llvm::Module module("", context);
  module.setDataLayout(machine.createDataLayout());
  llvm::Function &function = *llvm::Function::Create(
      llvm::FunctionType::get(llvm::Type::getVoidTy(context), false),
      llvm::Function::ExternalLinkage, "", module);
  llvm::TargetTransformInfo info = machine.getTargetTransformInfo(function);
  const llvm::TargetSubtargetInfo &processor =
      *machine.getSubtargetImpl(function);
  llvm::MachineModuleInfo code(&machine);
  auto fuses = [&](llvm::MVT type) {
    return processor.getTargetLowering() &&
           processor.getTargetLowering()->isFMAFasterThanFMulAndFAdd(
               code.getOrCreateMachineFunction(function), type);
  };
  unsigned bits = info.getRegisterBitWidth(info.RGK_FixedWidthVector);
  // Only targets with mask registers can mask single bytes.
  auto *bytes = llvm::VectorType::get(llvm::Type::getInt8Ty(context), 16,
                                      info.supportsScalableVectors());
  return {module.getDataLayout().getIndexSizeInBits(0),
          info.getNumberOfRegisters(info.getRegisterClassForType(true)) ? bits
                                                                        : 0,
          info.isLegalMaskedStore(bytes, llvm::Align(1), 0),
          info.haveFastSqrt(llvm::Type::getDoubleTy(context)),
          machine.getTargetTriple().isX86() &&
              processor.checkFeatures("+x87") &&
              !processor.checkFeatures("+sse2"),
          fuses(llvm::MVT::f32),
          fuses(llvm::MVT::f64)};
}

void loopsplitHostTarget(MlirStringCallback sink, void *text) {
  std::vector<std::string> features;
  for (const auto &feature : llvm::sys::getHostCPUFeatures())
    features.push_back((feature.second ? "+" : "-") + feature.first().str());
  llvm::sort(features);
  std::string host = llvm::sys::getProcessTriple() + ":" +
                     llvm::sys::getHostCPUName().str() + ":" +
                     llvm::join(features, ",");
  sink(wrap(llvm::StringRef(host)), text);
}

void loopsplitNormalTriple(MlirStringRef triple, MlirStringCallback sink,
                           void *text) {
  sink(wrap(llvm::StringRef(llvm::Triple::normalize(unwrap(triple)))), text);
}

LoopsplitLookup loopsplitLookupTarget(MlirStringRef name, MlirStringRef cpu,
                                      MlirStringRef features,
                                      LoopsplitWidths *widths,
                                      MlirStringCallback sink, void *layout) {
  static std::once_flag once;
  std::call_once(once, [] {
    llvm::InitializeAllTargets();
    llvm::InitializeAllTargetMCs();
  });
  llvm::Triple triple(unwrap(name));
  std::string error;
  const llvm::Target *target =
      llvm::TargetRegistry::lookupTarget(triple, error);
  if (!target || !target->hasTargetMachine())
    return LoopsplitUnknownTriple;
  std::unique_ptr<llvm::MCSubtargetInfo> generic(
      target->createMCSubtargetInfo(triple, "", ""));
  if (cpu.length && !generic->isCPUStringValid(unwrap(cpu)))
    return LoopsplitUnknownCpu;
  for (llvm::StringRef feature : llvm::split(unwrap(features), ','))
    if (feature.consume_front("+") &&
        llvm::none_of(generic->getAllProcessorFeatures(),
                      [&](auto &known) { return feature == known.Key; }))
      return LoopsplitUnknownFeature;
  std::unique_ptr<llvm::TargetMachine> machine(target->createTargetMachine(
      triple, unwrap(cpu), unwrap(features), {}, std::nullopt));
  *widths = measure(*machine);
  sink(wrap(llvm::StringRef(
           machine->createDataLayout().getStringRepresentation())),
       layout);
  return LoopsplitFound;
}

MlirAttribute loopsplitDataLayoutSpec(MlirContext context, MlirStringRef text) {
  llvm::DataLayout layout(unwrap(text));
  Builder builder(unwrap(context));
  SmallVector<DataLayoutEntryInterface> entries(
      translateDataLayout(layout, unwrap(context)).getEntries());
  entries.push_back(DataLayoutEntryAttr::get(
      builder.getIndexType(),
      builder.getI32IntegerAttr(layout.getIndexSizeInBits(0))));
  return wrap(DataLayoutSpecAttr::get(unwrap(context), entries));
}

// The first half of --convert-vector-to-llvm, whose second half ignores the
// width of index.
void loopsplitUnrollVectors(MlirOperation op) {
  using namespace vector;
  RewritePatternSet patterns(unwrap(op)->getContext());
  populateVectorBitCastLoweringPatterns(patterns);
  populateVectorBroadcastLoweringPatterns(patterns);
  populateVectorContractLoweringPatterns(patterns, VectorContractLowering::Dot);
  populateVectorGatherLoweringPatterns(patterns);
  populateVectorInterleaveLoweringPatterns(patterns);
  populateVectorMaskOpLoweringPatterns(patterns);
  populateVectorMaskMaterializationPatterns(patterns, false);
  populateVectorRankReducingFMAPattern(patterns);
  populateVectorInsertExtractStridedSliceTransforms(patterns);
  populateVectorShapeCastLoweringPatterns(patterns);
  populateVectorStepLoweringPatterns(patterns);
  populateVectorTransferLoweringPatterns(patterns, 1);
  populateVectorTransposeLoweringPatterns(patterns,
                                          VectorTransposeLowering::EltWise);
  (void)applyPatternsGreedily(unwrap(op), std::move(patterns));
}
