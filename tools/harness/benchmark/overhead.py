"""Measures the time and the memory that `--loopsplit` itself takes, on one thread."""

import os
import re
import subprocess
from dataclasses import dataclass

from ..toolchain import ROOT, Failure, built
from .kernels import SCRATCH

CONVOLUTION = ROOT / "lit/cases/padded_convolution.mlir"
ROUNDS = 5


@dataclass(frozen=True)
class Overhead:
    milliseconds: float
    # The peak of the whole process.
    megabytes: float


def function(body: str, depth: int = 1, limits: int = 1) -> str:
    """`body` in loops over %i0, %i1 and so on. It may test the limits %k0, %k1 and so on."""
    parameters = "".join(f", %k{n}: index" for n in range(limits))
    loops = "".join(f"scf.for %i{n} = %c0 to %n step %c1 {{\n" for n in range(depth))
    return (
        f"func.func @kernel(%out: memref<?xindex>, %n: index{parameters}) {{\n"
        "%c0 = arith.constant 0 : index\n%c1 = arith.constant 1 : index\n"
        f"{loops}{body}{'}' * depth}\nreturn\n}}\n"
    )


def store(value: str) -> str:
    return f"memref.store {value}, %out[%i0] : memref<?xindex>\n"


def test(number: int, index: int, then: str) -> str:
    comparison = f"%t{number} = arith.cmpi slt, %i{index}, %k{number} : index"
    return f"{comparison}\nscf.if %t{number} {{\n{then}}}\n"


def tests(count: int) -> str:
    return function("".join(test(n, 0, store(f"%k{n}")) for n in range(count)), limits=count)


def labels(count: int) -> str:
    arms = "".join(f"case {3 * n} {{\n{store(f'%k{n}')}scf.yield\n}}\n" for n in range(count))
    return function(f"scf.index_switch %i0\n{arms}default {{\nscf.yield\n}}\n", limits=count)


def levels(count: int) -> str:
    return function(test(0, count - 1, store("%k0")), count)


def operations(count: int) -> str:
    pairs = (f"%v{n} = arith.muli %i0, %i0 : index\n{store(f'%v{n}')}" for n in range(count // 2))
    return function(test(0, 0, "".join(pairs)))


# What each input has ten times as many of as its twin, how to write it, and the smaller count.
SCALED = {
    "tests in a loop": (tests, 10),
    "labels in a switch": (labels, 10),
    "levels around a test": (levels, 2),
    "operations under a test": (operations, 200),
}


def inputs() -> dict[str, str]:
    """Modules of the convolution's nest, and those that scale, by what they hold."""
    found = re.search(
        r"^(func\.func @kernel.*?\n)(  scf\.for .*?\n)(  return\n}\n)",
        CONVOLUTION.read_text(),
        re.MULTILINE | re.DOTALL,
    )
    if not found:
        raise Failure(f"{CONVOLUTION} has no @kernel with a loop nest")
    start, nest, end = found.groups()

    def of_size(size: int) -> str:
        constants = "".join(
            f"%{name} = arith.constant {size} : index\n" for name in ("rows", "cols")
        )
        return start.replace(", %rows: index, %cols: index", "") + constants + nest + end

    modules = {
        "1 nest, run-time size": start + nest + end,
        "1 nest, 100 x 100": of_size(100),
        "1 nest, 10^9 x 10^9": of_size(10**9),
    }
    for count in (100, 1000):
        functions = (start.replace("@kernel", f"@kernel{n}") + nest + end for n in range(count))
        modules[f"{count} nests, a function each"] = "".join(functions)
    for count in (100, 1000):
        modules[f"{count} nests in one function"] = start + nest * count + end
    for name, (make, count) in SCALED.items():
        modules |= {f"{n} {name}": make(n) for n in (count, 10 * count)}
    return modules


def measure(module: str) -> Overhead:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    source = SCRATCH / "nests.mlir"
    source.write_text(module)
    flags = ["--loopsplit", "--mlir-disable-threading", "--mlir-timing", "--verify-each=false"]
    command = [str(built("loopsplit-opt")), str(source), *flags]

    def once() -> Overhead:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        report = process.stderr.read().decode() if process.stderr else ""
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = re.search(r"([\d.]+) \([ \d.]+%\) +Loopsplit$", report, re.MULTILINE)
        if process.returncode or not seconds:
            raise Failure(f"{' '.join(command)} failed:\n{report}")
        return Overhead(1e3 * float(seconds[1]), usage.ru_maxrss * 1024 / 1e6)

    return min((once() for _ in range(ROUNDS)), key=lambda overhead: overhead.milliseconds)
