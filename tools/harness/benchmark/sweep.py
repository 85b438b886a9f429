"""Times kernels at sizes from 2 to 1,024, to show what a split costs a short loop."""

import os
from math import ceil, floor, isnan, log2

from . import report, speed
from .chart import text
from .kernels import BASELINE, Kernel, Row, build

SIZES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024]
NATIVE = speed.LEVELS["native"]
# The place of a short loop in a line of the cache changes its time by up to a quarter, so the
# rounds take turns at these.
SHIFTS = [16, 32, 48, 64]
WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 760, 400, 60, 620, 44, 356
COLOURS = ["#3b82c4", "#e8871e", "#2e9e5b", "#c43b52", "#7a5cc4", "#555"]

# Each kernel's speed-up at each size.
Curves = dict[str, dict[int, float]]


def measure(
    kernel: Kernel, rounds: int, compiler: str = "loopsplit", flags: tuple[str, ...] = NATIVE
) -> dict[int, Row]:
    builds, rows = build(kernel, [BASELINE, compiler], flags, SHIFTS), {}
    for size in SIZES:
        os.environ["KERNEL_SIZE"] = str(size)
        rows[size] = speed.race(builds, rounds)
    return rows


def table(curves: Curves) -> str:
    rows = [[str(size), *(f"{curve[size]:.2f}" for curve in curves.values())] for size in SIZES]
    return report.table(["size", *curves], rows)


def draw(curves: Curves) -> str:
    """A line for each kernel, on two logarithmic axes."""
    powers = [log2(it) for curve in curves.values() for it in curve.values() if not isnan(it)]
    least, most = floor(min(0, *powers)), ceil(max(1, *powers))

    def x(size: int) -> float:
        return round(LEFT + (RIGHT - LEFT) * log2(size / SIZES[0]) / log2(SIZES[-1] / SIZES[0]), 1)

    def y(gain: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (log2(gain) - least) / (most - least), 1)

    shapes = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}"'
        f' viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12" fill="#111">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
        text(LEFT, 18, "Speed-up over clang -O3 -march=native, by size", bold=True),
        text((LEFT + RIGHT) / 2, BOTTOM + 32, "iterations of each loop", "middle"),
        *(text(x(it), BOTTOM + 14, f"{it:,}", "middle") for it in SIZES if it.bit_count() == 1),
    ]
    for power in range(least, most + 1):
        level, colour = y(2**power), "#ddd" if power else "#555"
        shapes.append(f'<path d="M{LEFT} {level}H{RIGHT}" stroke="{colour}"/>')
        shapes.append(text(LEFT - 8, level, f"{2**power:g}x", "end"))
    for place, (name, curve) in enumerate(curves.items()):
        points = " ".join(f"{x(size)},{y(it)}" for size, it in curve.items() if not isnan(it))
        pen = f'fill="none" stroke="{COLOURS[place % len(COLOURS)]}" stroke-width="2"'
        key = TOP + 20 * place
        shapes += [
            f'<polyline points="{points}" {pen}/>',
            f'<path d="M{RIGHT + 14} {key}h18" {pen}/>',
            text(RIGHT + 38, key, name),
        ]
    return "\n".join([*shapes, "</svg>\n"])
