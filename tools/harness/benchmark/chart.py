"""Draws the speed-ups of one level as SVG: a bar for loopsplit, and marks for its peers."""

from dataclasses import dataclass
from math import ceil, floor, log2

from .report import Ratios, Results, by_set, gains, geomeans

WIDTH, LEFT, RIGHT, TOP, PITCH = 760, 150, 700, 84, 18
BAR = "#3b82c4"
# Paths about the origin, which differ in shape as well as in colour.
MARKS = {
    "reference": 'd="M0-7V7" stroke="#111" stroke-width="2"',
    "gcc": 'd="M0-4 4 0 0 4-4 0Z" fill="#e8871e" stroke="#fff" stroke-width=".6"',
    "polly": 'd="M0-4 4 3.5H-4Z" fill="#2e9e5b" stroke="#fff" stroke-width=".6"',
}


@dataclass(frozen=True)
class Axis:
    """A logarithmic axis between two powers of two."""

    least: int
    most: int

    def x(self, ratio: float) -> float:
        return round(
            LEFT + (RIGHT - LEFT) * (log2(ratio) - self.least) / (self.most - self.least), 1
        )


def text(x: float, y: float, words: str, anchor: str = "start", *, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x}" y="{y + 4}" text-anchor="{anchor}"{weight}>{words}</text>'


def bar(start: float, end: float, y: float) -> str:
    return f'<path d="M{start} {y}H{end}" stroke="{BAR}" stroke-width="11"/>'


def mark(name: str, x: float, y: float) -> str:
    return f'<path transform="translate({x} {y})" {MARKS[name]}/>'


def legend(names: list[str]) -> list[str]:
    shapes = [bar(LEFT, LEFT + 20, 44), text(LEFT + 26, 44, "loopsplit")]
    for place, name in enumerate(names, 1):
        x = LEFT + 10 + 105 * place
        shapes += [mark(name, x, 44), text(x + 10, 44, name)]
    return shapes


def grid(axis: Axis, bottom: float) -> list[str]:
    shapes = []
    for power in range(axis.least, axis.most + 1):
        x, colour = axis.x(2**power), "#ddd" if power else "#555"
        shapes.append(f'<path d="M{x} {TOP - 8}V{bottom}" stroke="{colour}"/>')
        shapes += [text(x, y, f"{2**power:g}x", "middle") for y in (TOP - 16, bottom + 10)]
    return shapes


def line(axis: Axis, y: float, label: str, ratios: Ratios, *, bold: bool) -> list[str]:
    shapes = [text(LEFT - 10, y, label, "end", bold=bold)]
    if ours := ratios.get("loopsplit"):
        shapes += [
            bar(axis.x(1), axis.x(ours), y),
            text(WIDTH - 10, y, f"{ours:.2f}", "end", bold=bold),
        ]
    return shapes + [mark(name, axis.x(ratios[name]), y) for name in MARKS if name in ratios]


def draw(results: Results, title: str) -> str:
    lines: list[tuple[float, str, Ratios, bool]] = []
    y = TOP + 4.0
    for name, members in by_set(results).items():
        rows = [(kernel.name, gains(row), False) for kernel, row in members.items()]
        rows.sort(key=lambda row: -row[1].get("loopsplit", 0))
        for row in [*rows, (f"{name}, geomean", geomeans(members.values(), gains), True)]:
            lines.append((y, *row))
            y += PITCH
        y += PITCH / 2
    shown = [
        (name, ratio)
        for each in lines
        for name, ratio in each[2].items()
        if name in (*MARKS, "loopsplit")
    ]
    powers = [0, 1, *(log2(ratio) for _, ratio in shown)]
    axis, height = Axis(floor(min(powers)), ceil(max(powers))), y + 10

    shapes = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}"'
        f' viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="#111">',
        f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>',
        text(LEFT, 18, title, bold=True),
        *legend([name for name in MARKS if name in dict(shown)]),
        *grid(axis, y - PITCH),
    ]
    for at, label, ratios, bold in lines:
        shapes += line(axis, at, label, ratios, bold=bold)
    return "\n".join([*shapes, "</svg>\n"])
