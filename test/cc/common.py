"""What the checks of loopsplit-cc share: building a program both ways, and reading remarks."""

import argparse
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from harness.benchmark.kernels import SETS, all_kernels
from harness.toolchain import ROOT, Failure, built, llvm, run

__all__ = ["CC", "CLANG", "PLUGIN", "ROOT", "TARGETS", "Failure", "build", "execute", "run"]

CC = built("loopsplit-cc")
CLANG = llvm("clang")
PLUGIN = built("libloopsplit.so")
REMARKS = ["-Rpass=loopsplit", "-Rpass-missed=loopsplit", "-Rpass-analysis=loopsplit"]
FAULT = "internal error"

# Each target's triple, and the emulator for it.
TARGETS = {
    "x86-64": ("x86_64-linux-gnu", "qemu-x86_64"),
    "aarch64": ("aarch64-linux-gnu", "qemu-aarch64"),
    "arm": ("armv7-linux-gnueabihf", "qemu-arm"),
    "riscv64": ("riscv64-linux-gnu", "qemu-riscv64"),
    "powerpc64": ("powerpc64-linux-gnu", "qemu-ppc64"),
    "sparc64": ("sparc64-linux-gnu", "qemu-sparc64"),
}


def add_kernels_argument(parser: argparse.ArgumentParser) -> None:
    def known(name: str) -> str:
        if name not in SETS and all(name != kernel.name for kernel in all_kernels()):
            raise argparse.ArgumentTypeError(f"there is no kernel or set '{name}'")
        return name

    quick = [name for name in SETS if name != "programs"]
    parser.add_argument(
        "kernels", nargs="*", type=known, default=quick, help="kernels or sets (all but programs)"
    )


def compile_with_remarks(
    compiler: Path, arguments: Sequence[str | Path], program: Path, target: str | None
) -> list[str]:
    cross = [f"--target={TARGETS[target][0]}", "-static"] if target else []
    remarks = REMARKS if compiler != CLANG else []
    command = [compiler, "-w", *cross, *remarks, *arguments, "-lm", "-o", program]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    said = done.stderr.splitlines()
    if done.returncode:
        errors = [line for line in said if "error" in line]
        raise Failure("\n".join([f"{compiler.name} failed on {program.name}", *errors]))
    return [line for line in said if line.endswith("=loopsplit]")]


def build(
    compiler: Path, arguments: Sequence[str | Path], program: Path, target: str | None = None
) -> list[str]:
    """Builds a program and gives loopsplit's remarks. A quiet fallback after a fault fails."""
    remarks = compile_with_remarks(compiler, arguments, program, target)
    if faults := [remark for remark in remarks if FAULT in remark]:
        raise Failure("\n".join(faults))
    return remarks


def emulated(program: Path, target: str | None) -> list[str | Path]:
    return [TARGETS[target][1], program] if target else [program]


def execute(program: Path, *arguments: str | Path, target: str | None = None) -> bytes:
    return run([*emulated(program, target), *arguments])
