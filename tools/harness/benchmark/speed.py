"""Times the kernels on this machine."""

import os
from contextlib import ExitStack
from statistics import median
from subprocess import PIPE, Popen

from ..toolchain import Failure, run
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
# Turns that each build takes in one round.
TURNS = 16
# One thread leaves the other cores to the rest of the machine.
os.environ["OMP_NUM_THREADS"] = "1"


def checksum(build: Build) -> str:
    return run([build.program, "check"]).decode().strip()


def take_turn(process: Popen[bytes]) -> float:
    assert process.stdin and process.stdout
    process.stdin.write(b"\n")
    if not (answer := process.stdout.readline()):
        raise Failure(f"{process.args!r} ended while it was timed")
    return float(answer)


def race(builds: dict[str, Build], rounds: int) -> Row:
    """The builds take short turns on one core, and each turn is set against clang's beside it.

    So a change in the machine's load reaches both sides of a ratio. Each round starts the programs
    anew, because the place of their memory matters too.
    """
    times: dict[str, list[float]] = {name: [] for name in builds}
    core = {min(os.sched_getaffinity(0))}
    for number in range(rounds):
        with ExitStack() as stack:
            running = {
                name: stack.enter_context(
                    Popen([it.placed(number), "time"], 0, stdin=PIPE, stdout=PIPE)
                )
                for name, it in builds.items()
            }
            for process in running.values():
                os.sched_setaffinity(process.pid, core)
            for _ in range(TURNS):
                for name, process in running.items():
                    times[name].append(take_turn(process))

    def cost(name: str) -> float:
        pairs = zip(times[name], times[BASELINE], strict=True)
        return median(times[BASELINE]) * median(ours / theirs for ours, theirs in pairs)

    return {name: Result(checksum(it), it.text_bytes, cost(name)) for name, it in builds.items()}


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
