"""Fits the lengths that guards ask for to the sizes from which a split is measured to gain.

Each kernel of the sweep is split regardless of cost, and timed at each size beside clang's build.
That gives the time of both sides of its guard. The fit is the factor on all the model's lengths
that would have lost the least time, and belongs in `BREAK_EVEN_SCALE`.
"""

import re
import subprocess
from dataclasses import dataclass
from math import log

from ..toolchain import ROOT
from . import report, sweep
from .kernels import COMPILERS, Kernel

TARGETS = {"native": ("-O3", "-march=native"), "avx2": ("-O3", "-mavx2"), "sse2": ("-O3",)}
FACTORS = [2 ** (step / 4) for step in range(-12, 13)]
# Being slower than clang counts this many times as much as missing a gain.
LOSS_WEIGHT = 4
# Times that differ by less than this factor count as equal.
NOISE = 1.05


@dataclass(frozen=True)
class Curve:
    name: str
    # What the guard asks for, and the speed-up of the split at each size.
    least: int
    gains: dict[int, float]

    def errors(self, factor: float) -> list[float]:
        """The logarithm of the gain at each size where the guard would take the slower side."""
        gains = ((size, log(gain)) for size, gain in self.gains.items())
        return [gain for size, gain in gains if (size >= factor * self.least) != (gain > 0)]

    def break_even(self) -> str:
        losing = [size for size, gain in self.gains.items() if gain * NOISE < 1]
        return next((str(size) for size in self.gains if size > max(losing, default=0)), "never")


def measure(kernel: Kernel, target: str, rounds: int) -> Curve | None:
    """Nothing if the kernel's plan has no length to test."""
    flags = [*kernel.flags, *TARGETS[target], "-floopsplit-print-plan", "-S", "-o", "-"]
    command = [*COMPILERS["loopsplit"], *flags, kernel.path]
    plans = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    if not (lengths := re.findall(r"from (\d+) iterations", plans)):
        return None
    rows = sweep.measure(kernel, rounds, "always", TARGETS[target])
    gains = {size: report.gains(row)["always"] for size, row in rows.items()}
    return Curve(f"{kernel.name}, {target}", max(map(int, lengths)), gains)


def describe(curves: list[Curve]) -> list[str]:
    def regret(factor: float) -> float:
        errors = (error for curve in curves for error in curve.errors(factor))
        return sum(max(error, -LOSS_WEIGHT * error) for error in errors)

    found = re.search(r"BREAK_EVEN_SCALE: f64 = ([\d.]+)", (ROOT / "src/plan/costs.rs").read_text())
    assert found, "the model has a scale"
    best = min(FACTORS, key=lambda factor: (regret(factor), abs(log(factor))))
    contests = sum(abs(log(gain)) > log(NOISE) for it in curves for gain in it.gains.values())
    wrong = [error for it in curves for error in it.errors(1) if abs(error) > log(NOISE)]
    rows = [[it.name, str(it.least), it.break_even()] for it in curves]
    return [
        report.table(["kernel", "guard asks for", "gains from"], rows),
        f"The two sides differ at {contests} points. The guard takes the faster at"
        f" {contests - len(wrong)}, and a split that loses at {sum(it < 0 for it in wrong)}.",
        f"`BREAK_EVEN_SCALE` is {found[1]}, and {float(found[1]) * best:.2f} fits best.",
    ]
