"""What the random testers for C and for tiles share: a runtime, and the course of a run.

Many generated functions go into one program with runtime.c, which makes the calls that it reads.
"""

import argparse
import shlex
import tempfile
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from ..toolchain import TARGET, Command, run

RUNTIME = Path(__file__).resolve().parent
ARENA_BYTES = 1 << 16
# How a call may end. The other endings, a crash and a time-out, mean that it is undefined.
DEFINED = ("returned", "failed", "trapped")
# A tester that sees only refusals, or rejects its calls, proves nothing.
LEAST_SPLIT_PERCENT = 10
LEAST_DEFINED_PERCENT = 30
MOST_DISCARDED_PERCENT = 5

Program = TypeVar("Program")


@dataclass
class Case(Generic[Program]):
    program: Program
    theme: str
    # The arguments of each call, as the runtime reads them.
    calls: list[str]


@dataclass
class Verdict:
    split: bool = False
    defined_calls: int = 0
    # Why stock tools cannot say what is right, if they cannot.
    discarded: str = ""
    fault: str = ""
    # The call that shows the fault, unless a tool failed.
    call: str | None = None


def arguments(words: Iterable[int]) -> str:
    return "".join(f" {word % 2**64:x}" for word in words)


def numbered(cases: Sequence[Case[Program]]) -> list[str]:
    return [f"{number}{call}" for number, case in enumerate(cases) for call in case.calls]


def results(command: Command, calls: Iterable[str]) -> dict[str, str]:
    """How each call ends, and a hash of its effects."""
    printed = run(command, "".join(f"{call}\n" for call in calls).encode()).decode()
    return {call: it for call, _, it in (line.partition("=") for line in printed.splitlines())}


def defined(endings: dict[str, str]) -> dict[str, str]:
    return {call: ending for call, ending in endings.items() if ending.startswith(DEFINED)}


def judge_calls(verdicts: list[Verdict], expected: dict[str, str], actual: dict[str, str]) -> None:
    for call, right in expected.items():
        number, space, words = call.partition(" ")
        verdict = verdicts[int(number)]
        verdict.defined_calls += 1
        if actual[call] != right:
            verdict.fault, verdict.call = f"{right} became {actual[call]}", space + words


class Tester(ABC, Generic[Program]):
    PER_FILE: int
    CALLS: int
    THEMES: Sequence[str]
    # Files take these in turn.
    FLAGS: Sequence[str]
    SUFFIX: str

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch = options, scratch
        self.flags: list[str] = []

    @abstractmethod
    def generate(self, seed: int) -> Case[Program]: ...

    @abstractmethod
    def verdicts(self, cases: list[Case[Program]]) -> list[Verdict]: ...

    @abstractmethod
    def source(self, cases: list[Case[Program]]) -> str: ...

    @abstractmethod
    def report(self, case: Case[Program], verdict: Verdict) -> str:
        """A small file that shows the fault."""

    @classmethod
    def main(cls, parser: argparse.ArgumentParser) -> int:
        add = parser.add_argument
        add("--count", type=int, default=300, help="how many seeds to try (300)")
        add("--seed", type=int, default=0, help="the first (0)")
        add("--flags", action="append", help=f"files take these in turn ({'; '.join(cls.FLAGS)})")
        add("--theme", action="append", choices=cls.THEMES, help="(default: all)")
        add("--failures", type=int, default=5, help="stop after this many (5)")
        add("--print", action="store_true", help="print the programs, and run nothing")
        options = parser.parse_args()
        with tempfile.TemporaryDirectory() as scratch:
            tester = cls(options, Path(scratch))
            seeds = range(options.seed, options.seed + options.count)
            if options.print:
                print(tester.source([tester.generate(seed) for seed in seeds]))
                return 0
            return 0 if tester.campaign(seeds) else 1

    def campaign(self, seeds: range) -> bool:
        tally, choices = Tally(), self.options.flags or self.FLAGS
        for at in range(0, len(seeds), self.PER_FILE):
            batch = seeds[at : at + self.PER_FILE]
            self.flags = shlex.split(choices[batch[0] // self.PER_FILE % len(choices)])
            cases = [self.generate(seed) for seed in batch]
            for seed, case, verdict in zip(batch, cases, self.verdicts(cases), strict=True):
                tally.count(case.theme, verdict)
                if verdict.discarded:
                    print(f"seed {seed} ({case.theme}): discarded: {verdict.discarded}")
                if verdict.fault and tally.failed <= self.options.failures:
                    print(f"seed {seed} ({case.theme}): {verdict.fault}", flush=True)
                    path = TARGET / f"tmp/random-{seed}{self.SUFFIX}"
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_text(self.report(case, verdict))
                    print(f"seed {seed}: saved as {path}", flush=True)
            if tally.failed >= self.options.failures:
                break
            if tally.all.total() % 1000 == 0:
                print(tally, flush=True)
        return tally.report(self.CALLS)


class Tally:
    def __init__(self) -> None:
        self.all: Counter[str] = Counter()
        self.split: Counter[str] = Counter()
        self.calls = self.discarded = self.failed = 0

    def count(self, theme: str, verdict: Verdict) -> None:
        self.all[theme] += 1
        self.split[theme] += verdict.split
        self.calls += verdict.defined_calls
        self.discarded += bool(verdict.discarded)
        self.failed += bool(verdict.fault)

    def __str__(self) -> str:
        return (
            f"{self.all.total()} programs, {self.calls} defined calls: "
            f"{self.split.total()} split, {self.discarded} discarded, {self.failed} failed"
        )

    def report(self, calls_each: int) -> bool:
        """Prints the totals, and says whether the run passed."""
        for theme, count in sorted(self.all.items()):
            print(f"{theme:12}{self.split[theme]:6} of {count:6} split")
        print(self)
        total = self.all.total()
        telling = total < 50 or (
            100 * self.split.total() >= LEAST_SPLIT_PERCENT * total
            and 100 * self.calls >= LEAST_DEFINED_PERCENT * calls_each * total
            and 100 * self.discarded <= MOST_DISCARDED_PERCENT * total
        )
        if not telling:
            print("too few programs were split, or too many discarded, for the run to count")
        return telling and not self.failed
