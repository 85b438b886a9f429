"""Times the kernels on this machine."""

from math import inf

from ..toolchain import run
from .kernels import Kernel, Result, Row, build

LEVELS = {
    "native": ("-O3", "-march=native"),
    "O3": ("-O3",),
    "O2": ("-O2",),
    "O1": ("-O1",),
    "Os": ("-Os",),
}


def measure(kernel: Kernel, compilers: list[str], level: str, rounds: int) -> Row:
    """The builds take turns, so that a change in the machine's load reaches all of them."""
    builds = build(kernel, compilers, LEVELS[level])
    row = {
        compiler: Result(run([each.program, "check"]).decode().strip(), each.text_bytes, inf)
        for compiler, each in builds.items()
    }
    for _ in range(rounds):
        for compiler, result in row.items():
            result.cost = min(result.cost, float(run([builds[compiler].program, "time"])))
    return row
