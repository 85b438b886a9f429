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


def inputs() -> dict[str, str]:
    """Modules of the convolution's nest, by what they hold."""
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
