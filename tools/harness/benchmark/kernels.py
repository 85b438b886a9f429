"""The kernels, the compilers to compare, and how one builds the other."""

import os
import re
from collections.abc import Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..toolchain import ROOT, TARGET, Command, built, llvm, run

SOURCES = ROOT / "test/kernels"
SCRATCH = TARGET / "benchmark/scratch"
SETS = ["paper", "modern", "further", "real", "loops", "idioms", "layers", "small", "programs"]
STANDARDS = {".c": "-std=c11", ".cpp": "-std=c++20"}
LIBRARIES = ["-lstdc++", "-lm"]

BASELINE = "clang"
COMPILERS: dict[str, Command] = {
    BASELINE: [llvm("clang")],
    "gcc": ["gcc"],
    "polly": [llvm("clang"), "-mllvm", "-polly"],
    "reference": [llvm("clang")],
    "control": [built("loopsplit-cc"), "-fno-loopsplit"],
    "boxes": [built("loopsplit-cc"), "-floopsplit-strategy=boxes"],
    "always": [built("loopsplit-cc"), "-floopsplit-always"],
    "loopsplit": [built("loopsplit-cc")],
}


@dataclass(frozen=True)
class Kernel:
    path: Path

    @property
    def set(self) -> str:
        return self.path.parent.name

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def flags(self) -> list[str]:
        """The language's standard, and those of the kernel's `// FLAGS:` line."""
        own = re.search(r"^// FLAGS:(.*)", self.path.read_text(), re.MULTILINE)
        return [STANDARDS[self.path.suffix], *(own[1].split() if own else [])]

    @property
    def is_threaded(self) -> bool:
        """Only this machine has an OpenMP runtime."""
        return "-fopenmp" in self.flags

    def source(self, compiler: str) -> Path:
        variant = ".ref" if compiler == "reference" else ""
        return self.path.with_suffix(variant + self.path.suffix)


@dataclass(frozen=True)
class Build:
    program: Path
    text_bytes: int
    # The same program, with the kernel at other places in a line of the cache.
    shifted: tuple[Path, ...] = ()

    def placed(self, turn: int) -> Path:
        programs = (self.program, *self.shifted)
        return programs[turn % len(programs)]


@dataclass
class Result:
    checksum: str
    text_bytes: int
    # Nanoseconds or instructions for one run of the kernel.
    cost: float


# One kernel's results, by compiler.
Row = dict[str, Result]


def all_kernels(sets: Iterable[str] = SETS) -> list[Kernel]:
    paths = (path for name in sets for path in sorted((SOURCES / name).iterdir()))
    return [Kernel(path) for path in paths if "".join(path.suffixes) in STANDARDS]


def chosen_kernels(names: Collection[str]) -> list[Kernel]:
    """The kernels that are named, or whose set is."""
    return [kernel for kernel in all_kernels() if kernel.set in names or kernel.name in names]


@cache
def driver(flags: tuple[str, ...]) -> Path:
    code = SCRATCH / f"driver{''.join(flags)}.o"
    run([llvm("clang"), *flags, "-c", SOURCES / "driver.c", "-o", code])
    return code


@cache
def padding(size: int) -> Path:
    """An object after which code starts so many bytes into a line of the cache."""
    code = SCRATCH / f"padding{size}.o"
    text = f'.text\n.balign 64\n.skip {size}\n.section .note.GNU-stack,"",@progbits\n'
    run([llvm("clang"), "-x", "assembler", "-c", "-", "-o", code], text.encode())
    return code


def text_bytes(code: Path) -> int:
    sections = (line.split() for line in run([llvm("llvm-size"), "-A", code]).splitlines())
    return sum(int(fields[1]) for fields in sections if fields and fields[0].startswith(b".text"))


def build(
    kernel: Kernel, compilers: list[str], flags: tuple[str, ...], shifts: Iterable[int] = ()
) -> dict[str, Build]:
    """Builds the kernel with each compiler that has a source. Clang compiles the driver for all."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    main, own, pads = driver(flags), kernel.flags, [[], *([padding(it)] for it in shifts)]
    compilers = [compiler for compiler in compilers if kernel.source(compiler).exists()]

    def with_one(compiler: str) -> Build:
        code = SCRATCH / f"{compiler}.o"
        run([*COMPILERS[compiler], *own, *flags, "-c", kernel.source(compiler), "-o", code])
        linker = COMPILERS["gcc" if compiler == "gcc" else BASELINE]
        programs = [SCRATCH / f"{compiler}{number}" for number in range(len(pads))]
        for program, pad in zip(programs, pads, strict=True):
            run([*linker, *own, *flags, *pad, code, main, *LIBRARIES, "-o", program])
        return Build(programs[0], text_bytes(code), tuple(programs[1:]))

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(compilers, pool.map(with_one, compilers), strict=True))
