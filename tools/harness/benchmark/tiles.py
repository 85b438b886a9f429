"""Times tiled and vectorised MLIR, beside upstream's peeling and a reference split.

Each program prints the seconds of its fastest call, and then checksums.
"""

from math import inf
from pathlib import Path
from statistics import geometric_mean

from ..execution import BUFFERIZE, RUNTIME, TO_LLVM
from ..toolchain import LLVM, Failure, built, llvm, run
from . import report
from .kernels import SCRATCH, SOURCES

# Masks go first, because --canonicalize can break a vector.mask around a tensor write.
PEEL = ["--lower-vector-mask", "--scf-for-loop-peeling", "--canonicalize"]
TO_BUFFERS = [
    *("--lower-vector-mask", "--canonicalize", "--cse", BUFFERIZE),
    *("--canonicalize", "--cse", "--canonicalize"),
    *("--buffer-loop-hoisting", "--promote-buffers-to-stack"),
]
UNSPLIT = "unsplit"

# Seconds, by variant.
Times = dict[str, float]


def programs() -> list[Path]:
    return [path for path in sorted((SOURCES / "tiles").iterdir()) if path.suffixes == [".mlir"]]


def build(source: bytes, name: str) -> Path:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    lowered = run([llvm("mlir-opt"), *TO_BUFFERS, *TO_LLVM], source)
    module = run([llvm("mlir-translate"), "--mlir-to-llvmir"], lowered)
    flags = ["-O3", "-march=native", "-w", "-lm", f"-Wl,-rpath,{LLVM / 'lib'}"]
    run([llvm("clang"), *RUNTIME, "-x", "ir", "-", *flags, "-o", SCRATCH / name], module)
    return SCRATCH / name


def measure(program: Path, rounds: int) -> Times:
    source = program.read_bytes()
    variants = {
        UNSPLIT: source,
        "peeled": run([llvm("mlir-opt"), *PEEL], source),
        "reference": program.with_suffix(".ref.mlir").read_bytes(),
        "loopsplit": run([built("loopsplit-opt"), "--loopsplit=target=native"], source),
    }
    builds = {name: build(text, name) for name, text in variants.items()}
    times, checksums = dict.fromkeys(builds, inf), {}
    for _ in range(rounds):
        for name, binary in builds.items():
            seconds, *checksums[name] = run([binary]).split()
            if checksums[name] != checksums[UNSPLIT]:
                raise Failure(f"the checksums of {program.stem} differ with {name}")
            times[name] = min(times[name], float(seconds))
    return times


def table(results: dict[str, Times]) -> str:
    names = [name for name in next(iter(results.values())) if name != UNSPLIT]
    gains = {it: [times[UNSPLIT] / times[name] for name in names] for it, times in results.items()}
    gains["geomean"] = [geometric_mean(column) for column in zip(*gains.values(), strict=True)]
    rows = [[label, *(f"{gain:.2f}" for gain in row)] for label, row in gains.items()]
    return report.table(["program", *names], rows)
