"""Counts the instructions that the kernels execute on other targets, under qemu."""

import re
from functools import cache
from pathlib import Path

from ..toolchain import llvm, run
from .kernels import SCRATCH, Kernel, Result, Row, build
from .speed import excuse_rounding

# The triple and the emulator of each target.
TARGETS = {
    "aarch64": ("aarch64-linux-gnu", "qemu-aarch64"),
    "armv7": ("armv7-linux-gnueabihf", "qemu-arm"),
    "riscv64": ("riscv64-linux-gnu", "qemu-riscv64"),
    "powerpc64": ("powerpc64-linux-gnu", "qemu-ppc64"),
    "sparc64": ("sparc64-linux-gnu", "qemu-sparc64"),
}
# The others have no cross compiler here, or add nothing to the counts.
COUNTED = ["clang", "reference", "boxes", "loopsplit"]


@cache
def plugin() -> Path:
    version = re.search(rb"version (\d+)", run(["qemu-aarch64", "--version"]))
    api = 2 if version and int(version[1]) >= 9 else 1
    source, library = Path(__file__).with_name("count.c"), SCRATCH / "count.so"
    run([llvm("clang"), "-O2", "-shared", "-fPIC", f"-DAPI_VERSION={api}", source, "-o", library])
    return library


def measure(kernel: Kernel, compilers: list[str], target: str) -> Row:
    triple, qemu = TARGETS[target]
    compilers = [compiler for compiler in compilers if compiler in COUNTED]

    def executed(program: Path, runs: int) -> int:
        return int(run([qemu, "-plugin", plugin(), program, "run", str(runs)]))

    flags = ("-O3", f"--target={triple}", "-static")
    row = {
        compiler: Result(
            run([qemu, each.program, "check"]).decode().strip(),
            each.text_bytes,
            executed(each.program, 1) - executed(each.program, 0),
        )
        for compiler, each in build(kernel, compilers, flags).items()
    }
    excuse_rounding(row, kernel, flags, qemu)
    return row
