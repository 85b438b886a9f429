"""Runs an MLIR program with stock tools only, and counts the tests that it executes."""

import re
import signal
from collections.abc import Callable
from dataclasses import dataclass

from .toolchain import LLVM, Failure, llvm, run_stock

BUFFERIZE = (
    "--one-shot-bufferize=bufferize-function-boundaries"
    " function-boundary-type-conversion=identity-layout-map"
)
TO_LLVM = [
    "--convert-linalg-to-loops",
    "--scf-forall-to-for",
    "--lower-vector-multi-reduction",
    "--lower-vector-mask",
    "--convert-vector-to-scf=full-unroll",
    "--expand-strided-metadata",
    "--lower-affine",
    "--convert-scf-to-cf",
    "--arith-expand",
    "--convert-vector-to-llvm",
    "--convert-to-llvm",
    "--reconcile-unrealized-casts",
]
RUNTIME = [LLVM / "lib/libmlir_c_runner_utils.so", LLVM / "lib/libmlir_runner_utils.so"]
OPENMP = LLVM / "lib/libomp.so"

RESULTS = r"\s*(?:%[^=]*= )?"
# `mlir-opt` names every constant vector %cst.
MASK = r"%(?!cst)\w+"
# Making a mask, using one that is not constant, and a transfer that may be out of bounds.
LANE_TEST = (
    rf"vector\.(create_mask|mask {MASK}|(maskedload|maskedstore|gather|scatter) .*\], {MASK}"
    rf"|transfer_read .*\], %[\w#]+, {MASK}|transfer_write .*\], {MASK}"
    r"|transfer_(read|write)(?!.*(in_bounds = \[true(, true)*\]|vector<[a-z])))"
)
COMPARE = re.compile(
    RESULTS + r"(arith\.cmp[if]|index\.cmp|llvm\.[if]cmp|arith\.m(in|ax)[su]i|index\.m(in|ax)[su]"
    rf"|affine\.(if|min|max)|affine\.for .* (min|max)|scf\.index_switch|{LANE_TEST})\b"
)
BRANCH = re.compile(RESULTS + r"(scf\.if|affine\.if|arith\.select|scf\.index_switch|cf\.assert)\b")
FUNCTION = re.compile(r"\s*func\.func (?:\w+ )?@([\w$.]+)")
COUNTERS = """
  memref.global "private" @loopsplit.counts : memref<2xi64> = dense<0>
  func.func private @loopsplit.tick(%slot: index) {
    %one = arith.constant 1 : i64
    %counts = memref.get_global @loopsplit.counts : memref<2xi64>
    %old = memref.load %counts[%slot] : memref<2xi64>
    %new = arith.addi %old, %one : i64
    memref.store %new, %counts[%slot] : memref<2xi64>
    return
  }
  func.func @main() {
    func.call @loopsplit.main() : () -> RESULTS
    vector.print punctuation <newline>
    %counts = memref.get_global @loopsplit.counts : memref<2xi64>
    affine.for %slot = 0 to 2 {
      %count = memref.load %counts[%slot] : memref<2xi64>
      vector.print %count : i64
    }
    return
  }
"""


@dataclass(frozen=True)
class Profile:
    """The executed tests and the size of the functions under test."""

    compares: int
    branches: int
    lines: int


def as_text(program: bytes) -> str:
    """The program as stock `mlir-opt` prints it, with one operation on each line."""
    return run_stock([llvm("mlir-opt")], program).decode().rstrip()


def execute(program: bytes, *, aborts: bool = False) -> str:
    """What the program prints. It must abort if `aborts`, and succeed if not."""
    bufferize = [BUFFERIZE] if b"tensor" in program else []
    lowered = run_stock([llvm("mlir-opt"), *bufferize, *TO_LLVM], program)
    libraries = RUNTIME + [OPENMP] * (b"omp.parallel" in lowered)
    runner = [str(llvm("mlir-runner")), "-entry-point-result=void"]
    runner += [f"-shared-libs={library}" for library in libraries]
    if aborts:  # An abort would lose buffered output.
        return run_stock(["stdbuf", "-o0", *runner], lowered, status=-signal.SIGABRT).decode()
    return run_stock(runner, lowered).decode()


def scaffolding(program: bytes) -> set[str]:
    """The functions not to measure: if any is named `kernel...`, all the others."""
    names = {found[1] for found in map(FUNCTION.match, as_text(program).splitlines()) if found}
    others = {name for name in names if not name.startswith("kernel")}
    return others if others != names else set()


def profile(program: bytes, ignored: set[str], runner: Callable[[bytes], str] = execute) -> Profile:
    """Runs the program with a counter before each test outside the `ignored` functions."""
    text: list[str] = []
    counted, lines = False, 0
    for number, line in enumerate(as_text(program).splitlines()):
        if function := FUNCTION.match(line):
            counted = function[1] not in ignored
        lines += counted
        for slot, pattern in enumerate((COMPARE, BRANCH)):
            if counted and pattern.match(line):
                name = f"%slot_{slot}_{number}"
                text.append(f"{name} = arith.constant {slot} : index")
                text.append(f"func.call @loopsplit.tick({name}) : (index) -> ()")
        text.append(line)
    if not lines:
        raise Failure("the program has no func.func to measure")
    *start, end = text
    renamed = re.sub(r"@main\(", "@loopsplit.main(", "\n".join(start))
    returns = re.search(r"func\.func .*@loopsplit\.main\(\) -> (\([^)]*\)|\S+)", renamed)
    counters = COUNTERS.replace("RESULTS", returns[1] if returns else "()")
    compares, branches = runner(f"{renamed}{counters}{end}".encode()).split()[-2:]
    return Profile(int(compares), int(branches), lines)
