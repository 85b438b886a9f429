"""Times the kernels on this machine."""

import os
from math import inf

from ..toolchain import run
from .kernels import BASELINE, Build, Kernel, Result, Row, build

LEVELS = {
    "native": ("-O3", "-march=native"),
    "O3": ("-O3",),
    "O2": ("-O2",),
    "O1": ("-O1",),
    "Os": ("-Os",),
}


# These may fuse other multiply-adds than clang does in the original.
MAY_ROUND_OTHERWISE = ["gcc", "polly", "reference"]
# One thread leaves the other cores to the rest of the machine.
os.environ["OMP_NUM_THREADS"] = "1"


def checksum(build: Build) -> str:
    return run([build.program, "check"]).decode().strip()


def race(builds: dict[str, Build], rounds: int) -> Row:
    """The builds take turns, so that a change in the machine's load reaches all of them."""
    row = {name: Result(checksum(each), each.text_bytes, inf) for name, each in builds.items()}
    for _ in range(rounds):
        for name, result in row.items():
            result.cost = min(result.cost, float(run([builds[name].program, "time"])))
    return row


def measure(kernel: Kernel, compilers: list[str], level: str, rounds: int) -> Row:
    row = race(build(kernel, compilers, LEVELS[level]), rounds)
    excuse_rounding(row, kernel, LEVELS[level])
    return row


def excuse_rounding(row: Row, kernel: Kernel, flags: tuple[str, ...], *emulator: str) -> None:
    """Another compiler's result counts as right if it is clang's once nothing is contracted."""
    right = row[BASELINE].checksum
    if doubtful := [it for it in MAY_ROUND_OTHERWISE if it in row and row[it].checksum != right]:
        builds = build(kernel, [BASELINE, *doubtful], (*flags, "-ffp-contract=off"))
        sums = {name: run([*emulator, each.program, "check"]) for name, each in builds.items()}
        for name in doubtful:
            if sums[name] == sums[BASELINE]:
                row[name].checksum = right
