"""Checks and times the kernels of test/kernels beside other compilers, and times the pass.

Tables go to standard output and to results.md, and the charts to speedup.svg and sweep.svg.
The exit status is 1 if any checksum differs from clang's.
"""

import argparse
import platform
import re
import sys
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from math import nan
from pathlib import Path

from ..toolchain import TARGET, Failure, run
from . import chart, choices, fit, instructions, overhead, report, speed, sweep, tiles
from .kernels import BASELINE, COMPILERS, SETS, Kernel, Row, all_kernels, chosen_kernels
from .progress import Progress
from .report import Results

SECTIONS = ["speed", "sweep", "choices", "fit", "tiles", "instructions", "pass"]


def some_of(known: Iterable[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        names = list(dict.fromkeys(text.split(",")))
        if unknown := [name for name in names if name not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]} is not one of {', '.join(known)}")
        return names

    return parse


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    for flag, names in {
        "--sections": SECTIONS,
        "--kernels": SETS + [kernel.name for kernel in all_kernels()],
        "--compilers": [name for name in COMPILERS if name not in (BASELINE, "always")],
        "--levels": list(speed.LEVELS),
        "--targets": list(instructions.TARGETS),
    }.items():
        described = f"some of {', '.join(names)} (default: all)"
        parser.add_argument(flag, type=some_of(names), default=names, metavar="A,B", help=described)
    parser.add_argument(
        "--rounds", type=int, default=9, metavar="N", help="timed starts of each build (9)"
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=TARGET / "benchmark",
        metavar="DIR",
        help="(target/benchmark)",
    )
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    return options


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = (
        run([*COMPILERS[name], "--version"]).decode().splitlines()[0] for name in ("clang", "gcc")
    )
    return "; ".join([model[1] if model else platform.machine(), *versions])


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        wanted = options.sections
        self.output: Path = options.output
        self.rounds: int = options.rounds
        self.kernels = chosen_kernels(options.kernels)
        self.compilers = [BASELINE, *options.compilers]
        self.levels: list[str] = options.levels if "speed" in wanted else []
        self.targets: list[str] = options.targets if "instructions" in wanted else []
        self.modules = overhead.inputs() if "pass" in wanted else {}
        self.swept = all_kernels(["sweep"]) if "sweep" in wanted else []
        self.judged = self.kernels if "choices" in wanted else []
        self.fitted = all_kernels(["sweep"]) if "fit" in wanted else []
        self.tiled = tiles.programs() if "tiles" in wanted else []
        steps = [*self.kernels * len(self.levels), *self.swept, *self.judged, *self.tiled]
        steps += self.fitted * len(fit.TARGETS)
        steps += self.counted() * len(self.targets)
        self.progress = Progress(len(steps) + len(self.modules))
        self.text = ""
        self.mismatches: list[str] = []

    def counted(self) -> list[Kernel]:
        return [kernel for kernel in self.kernels if not kernel.is_threaded]

    def write(self, *paragraphs: str) -> None:
        """Adds to the report at once, so that an interrupted run keeps what it has."""
        text = "".join(f"{paragraph.rstrip()}\n\n" for paragraph in paragraphs)
        self.text += text
        self.progress.clear()
        print(text, end="", flush=True)
        (self.output / "results.md").write_text(self.text.rstrip() + "\n")

    def check(self, row: Row, what: str) -> Row:
        wrong = (name for name in row if row[name].checksum != row[BASELINE].checksum)
        self.mismatches += [f"{what} with {name}" for name in wrong]
        return row

    def each_kernel(
        self, kernels: list[Kernel], label: str, measure: Callable[[Kernel], Row]
    ) -> Results:
        results = {}
        for kernel in kernels:
            self.progress.begin(f"{label} {kernel.name}")
            results[kernel] = self.check(measure(kernel), f"{kernel.name} ({label})")
        return results

    def time_kernels(self) -> None:
        self.write("## Speed", "Speed-up over clang, and in brackets code size over clang's.")
        runs: dict[str, Results] = {}
        for level in self.levels:
            flags = " ".join(speed.LEVELS[level])
            measure = partial(
                speed.measure, compilers=self.compilers, level=level, rounds=self.rounds
            )
            results = self.each_kernel(self.kernels, level, measure)
            if not runs:
                (self.output / "speedup.svg").write_text(
                    chart.draw(results, f"Speed-up over clang {flags}")
                )
            runs[f"`{flags}`"] = results
            self.write(f"### `{flags}`", report.details(results, "ns"))
        self.write("### All levels", report.summary(runs))

    def sweep_sizes(self) -> None:
        curves = {}
        for kernel in self.swept:
            self.progress.begin(f"sweep {kernel.name}")
            curves[kernel.name] = {
                size: report.gains(self.check(row, f"{kernel.name} ({size})")).get("loopsplit", nan)
                for size, row in sweep.measure(kernel, self.rounds).items()
            }
        (self.output / "sweep.svg").write_text(sweep.draw(curves))
        self.write("## Sizes", "Speed-up over clang at `-O3 -march=native`.", sweep.table(curves))

    def judge_choices(self) -> None:
        results = self.each_kernel(
            self.judged, "choices", partial(choices.measure, rounds=self.rounds)
        )
        self.write("## The cost model's choices", *choices.describe(results))

    def fit_guards(self) -> None:
        curves = []
        for kernel, target in product(self.fitted, fit.TARGETS):
            self.progress.begin(f"fit {kernel.name}")
            curves.append(fit.measure(kernel, target, self.rounds))
        self.write("## Guards", *fit.describe([it for it in curves if it]))

    def time_tiles(self) -> None:
        results = {}
        for program in self.tiled:
            self.progress.begin(f"tiles {program.stem}")
            results[program.stem] = tiles.measure(program, self.rounds)
        self.write("## Tiles", "Speed-up over the unsplit program.", tiles.table(results))

    def count_instructions(self) -> None:
        self.write(
            "## Executed instructions",
            "Clang's count over each build's at `-O3`, and in brackets code size over clang's.",
        )
        runs = {}
        for target in self.targets:
            measure = partial(instructions.measure, compilers=self.compilers, target=target)
            runs[target] = self.each_kernel(self.counted(), target, measure)
            self.write(f"### {target}", report.details(runs[target], "count"))
        self.write("### All targets", report.summary(runs))

    def time_pass(self) -> None:
        results = {}
        for name, module in self.modules.items():
            self.progress.begin(name)
            results[name] = overhead.measure(module)
        self.write("## The pass itself", report.overheads(results))

    def run(self) -> None:
        self.output.mkdir(parents=True, exist_ok=True)
        self.write("# Benchmark", machine())
        if self.levels:
            self.time_kernels()
        if self.swept:
            self.sweep_sizes()
        if self.judged:
            self.judge_choices()
        if self.fitted:
            self.fit_guards()
        if self.tiled:
            self.time_tiles()
        if self.targets:
            self.count_instructions()
        if self.modules:
            self.time_pass()
        if self.mismatches:
            raise Failure("checksums differ from clang's: " + ", ".join(self.mismatches))


if __name__ == "__main__":
    try:
        Benchmark(parse_arguments()).run()
    except Failure as failure:
        sys.exit(f"\nbenchmark: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
