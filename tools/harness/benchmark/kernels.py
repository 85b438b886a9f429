"""The kernels, the compilers to compare, and how one builds the other."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..toolchain import ROOT, TARGET, Command, built, llvm, run

SOURCES = ROOT / "test/kernels"
SCRATCH = TARGET / "benchmark/scratch"
SETS = ["paper", "modern", "further"]
# Without contraction every compiler must give the same bits.
COMMON_FLAGS = ("-std=c11", "-ffp-contract=off")

BASELINE = "clang"
COMPILERS: dict[str, Command] = {
    BASELINE: [llvm("clang")],
    "gcc": ["gcc"],
    "polly": [llvm("clang"), "-mllvm", "-polly"],
    "reference": [llvm("clang")],
    "control": [built("loopsplit-cc"), "-fno-loopsplit"],
    "boxes": [built("loopsplit-cc"), "-floopsplit-strategy=boxes"],
    "loopsplit": [built("loopsplit-cc")],
}


@dataclass(frozen=True)
class Kernel:
    set: str
    name: str

    def source(self, compiler: str) -> Path:
        return SOURCES / self.set / (self.name + (".ref.c" if compiler == "reference" else ".c"))


@dataclass(frozen=True)
class Build:
    program: Path
    text_bytes: int


@dataclass
class Result:
    checksum: str
    text_bytes: int
    # Nanoseconds or instructions for one run of the kernel.
    cost: float


# One kernel's results, by compiler.
Row = dict[str, Result]


def all_kernels() -> list[Kernel]:
    sources = ((name, path) for name in SETS for path in sorted((SOURCES / name).glob("*.c")))
    return [Kernel(name, path.stem) for name, path in sources if path.suffixes == [".c"]]


@cache
def driver(flags: tuple[str, ...]) -> Path:
    code = SCRATCH / f"driver{''.join(flags)}.o"
    run([llvm("clang"), *COMMON_FLAGS, *flags, "-c", SOURCES / "driver.c", "-o", code])
    return code


def text_bytes(code: Path) -> int:
    sections = (line.split() for line in run([llvm("llvm-size"), "-A", code]).splitlines())
    return sum(int(fields[1]) for fields in sections if fields and fields[0].startswith(b".text"))


def build(kernel: Kernel, compilers: list[str], flags: tuple[str, ...]) -> dict[str, Build]:
    """Builds the kernel with each compiler. Clang compiles the driver for all, and links."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    main = driver(flags)

    def with_one(compiler: str) -> Build:
        program, code = SCRATCH / compiler, SCRATCH / f"{compiler}.o"
        run(
            [*COMPILERS[compiler], *COMMON_FLAGS, *flags, "-c", kernel.source(compiler), "-o", code]
        )
        run([llvm("clang"), *flags, code, main, "-lm", "-o", program])
        return Build(program, text_bytes(code))

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(compilers, pool.map(with_one, compilers), strict=True))
