"""Measures how often the cost model picks the faster side: to split a kernel, or to leave it."""

from . import speed
from .kernels import BASELINE, Kernel, Row
from .report import Results, table

# Times that differ by less than this factor count as equal.
NOISE = 1.05


def measure(kernel: Kernel, rounds: int) -> Row:
    return speed.measure(kernel, [BASELINE, "always", "loopsplit"], "native", rounds)


def describe(results: Results) -> list[str]:
    """A choice is right if the default build's time is nearer to that of the faster side."""
    contests, wrong = 0, []
    for kernel, row in results.items():
        whole, split, chosen = (row[name].cost for name in (BASELINE, "always", "loopsplit"))
        if max(whole, split) < NOISE * min(whole, split):
            continue
        contests += 1
        if chosen * chosen > whole * split:
            wrong.append([kernel.name, f"{whole / split:.2f}", f"{whole / chosen:.2f}"])
    verdict = (
        f"Splitting regardless of cost changes the time of {contests} of {len(results)} kernels."
        f" The model picks the faster side for {contests - len(wrong)} of those."
    )
    return [verdict, table(["wrong choice", "always", "loopsplit"], wrong)] if wrong else [verdict]
