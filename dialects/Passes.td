// Flags, options and defaults of the passes. src/passes implements them.

include "mlir/Pass/PassBase.td"

defvar targetOption = Option<"target", "target", "std::string", [{""}],
  "Triple, with an optional :cpu, or 'native'. Sets the width of index">;

defvar partitionOptions = [
  Option<"strategy", "strategy", "std::string", [{"cuts"}],
    "'cuts' keeps the order of iterations; 'boxes' is the paper's algorithm">,
  Option<"maxGrowth", "max-growth", "unsigned", "24",
    "A nest may grow to this many times its number of operations">,
  Option<"maxBoxes", "max-boxes", "unsigned", "16",
    "The most boxes for one condition">,
  Option<"egg", "egg", "bool", "true",
    "Use the equal forms of each condition; turn it off to see their worth">,
  targetOption
];

defvar lowerOptions = [
  Option<"check", "check", "bool", "false",
    "Keep each test and assert that it agrees with its annotation">,
  Option<"printPlan", "print-plan", "bool", "false",
    "Print each nest's plan, with its estimated gain and size, on standard error">,
  Option<"always", "always", "bool", "false",
    "Split whatever the budget allows, whether or not it pays">,
  Option<"optimizeSize", "optimize-size", "bool", "false",
    "Split only what gains much for its code">
];

defvar emittedDialects = [
  "::loopsplit::IntervalDialect",
  "::mlir::affine::AffineDialect",
  "::mlir::arith::ArithDialect",
  "::mlir::cf::ControlFlowDialect",
  "::mlir::LLVM::LLVMDialect",
  "::mlir::math::MathDialect",
  "::mlir::memref::MemRefDialect",
  "::mlir::scf::SCFDialect",
  "::mlir::vector::VectorDialect"
];

def IntervalSimplify : Pass<"interval-simplify"> {
  let summary = "Rewrite index conditions to cheaper forms with egg";
  let options = [targetOption];
  let dependentDialects = emittedDialects;
}

def IntervalPartition : Pass<"interval-partition"> {
  let summary = "Annotate index tests with where they are true and false";
  let options = partitionOptions;
  let dependentDialects = emittedDialects;
}

def IntervalLower : Pass<"interval-lower"> {
  let summary = "Split loops as their interval annotations allow";
  let options = lowerOptions # [targetOption];
  let dependentDialects = emittedDialects;
}

def IntervalVerify : Pass<"interval-verify"> {
  let summary = "Prove each interval fact with z3, or show where it is false";
  let options = [
    Option<"budget", "budget", "unsigned", "2000000",
      "The work that z3 may do on one query, in the units of its rlimit">,
    targetOption
  ];
}

def Loopsplit : Pass<"loopsplit"> {
  let summary = "Simplify, partition and lower: remove index tests from loops";
  let options = partitionOptions # lowerOptions;
  let dependentDialects = emittedDialects;
}

def IntervalPlot : Pass<"interval-plot"> {
  let summary = "Draw the partition of each nest as SVG";
  let options = partitionOptions # [
    Option<"directory", "directory", "std::string", [{"."}],
      "Where the pictures go, each as FUNCTION.NEST.svg">,
    Option<"x", "x", "std::string", [{""}],
      "The index that runs across: i0 is the outermost">,
    Option<"y", "y", "std::string", [{""}], "The index that runs down">,
    Option<"values", "values", "std::string", [{""}],
      "Values of the other indices and the parameters, as in i0=2,arg1=0.5">
  ];
  let dependentDialects = emittedDialects;
}

def LoopsplitRaise : Pass<"loopsplit-raise"> {
  let summary = "Raise the LLVM dialect's loops and arithmetic to scf and arith";
  let dependentDialects = emittedDialects # ["::mlir::ub::UBDialect"];
}

def LoopsplitToLLVM : Pass<"loopsplit-to-llvm", "::mlir::ModuleOp"> {
  let summary = "Lower everything to the LLVM dialect, for a target";
  let options = [targetOption];
  let dependentDialects = emittedDialects # [
    "::mlir::DLTIDialect",
    "::mlir::func::FuncDialect",
    "::mlir::ub::UBDialect"
  ];
}
