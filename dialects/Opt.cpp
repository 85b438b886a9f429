// The body of mlir-opt. Rust reads its input file and writes its output file.

#include "Glue.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace mlir;

bool loopsplitOptMain(int argc, char **argv, MlirDialectRegistry registry,
                      MlirStringRef version, LoopsplitOptBody body,
                      void *data) {
  llvm::InitLLVM llvm(argc, argv);
  llvm::cl::SetVersionPrinter([=](raw_ostream &out) {
    out << "loopsplit-opt " << unwrap(version)
        << " (LLVM " LLVM_VERSION_STRING ")\n";
  });
  auto [input, output] = registerAndParseCLIOptions(
      argc, argv, "mlir-opt with loopsplit's dialect and passes\n",
      *unwrap(registry));
  auto config = MlirOptMainConfig::createFromCLOptions();
  bool onlyLists = config.shouldShowDialects() || config.shouldListPasses();
  return body(wrap(StringRef(input)), wrap(StringRef(output)), !onlyLists, data);
}

bool loopsplitOptRun(MlirDialectRegistry registry, MlirStringRef name,
                     MlirStringRef source, MlirStringCallback sink,
                     void *data) {
  std::string result;
  llvm::raw_string_ostream buffer(result);
  LogicalResult status = MlirOptMain(
      sink ? static_cast<raw_ostream &>(buffer) : llvm::outs(),
      llvm::MemoryBuffer::getMemBufferCopy(unwrap(source), unwrap(name)),
      *unwrap(registry), MlirOptMainConfig::createFromCLOptions());
  if (sink)
    sink(wrap(StringRef(result)), data);
  return succeeded(status);
}
