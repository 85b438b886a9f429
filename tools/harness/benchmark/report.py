"""Turns results into ratios to clang's, and those into Markdown tables."""

from collections.abc import Callable, Collection, Iterable
from statistics import geometric_mean

from .kernels import BASELINE, COMPILERS, SETS, Kernel, Row
from .overhead import Overhead

# The results at one level or on one target.
Results = dict[Kernel, Row]
Ratios = dict[str, float]


def agreeing(row: Row) -> Row:
    """The results to compare with clang's: the others that have its checksum."""
    right = row[BASELINE].checksum
    return {name: each for name, each in row.items() if name != BASELINE and each.checksum == right}


def gains(row: Row) -> Ratios:
    return {name: row[BASELINE].cost / each.cost for name, each in agreeing(row).items()}


def sizes(row: Row) -> Ratios:
    return {
        name: each.text_bytes / row[BASELINE].text_bytes for name, each in agreeing(row).items()
    }


def geomeans(rows: Iterable[Row], ratios: Callable[[Row], Ratios]) -> Ratios:
    """Only for the compilers that got every kernel right."""
    first, *others = map(ratios, rows)
    whole = (name for name in first if all(name in other for other in others))
    return {name: geometric_mean(each[name] for each in (first, *others)) for name in whole}


def by_set(results: Results) -> dict[str, Results]:
    sets = {name: {k: row for k, row in results.items() if k.set == name} for name in SETS}
    return {name: members for name, members in sets.items() if members}


def table(header: list[str], rows: list[list[str]]) -> str:
    first, *widths = (max(3, *map(len, column)) for column in zip(header, *rows, strict=True))
    rule = ["-" * first, *(":".rjust(width, "-") for width in widths)]
    lines = (
        [label.ljust(first), *map(str.rjust, cells, widths)]
        for label, *cells in [header, rule, *rows]
    )
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def columns(results: Results) -> list[str]:
    return [it for it in COMPILERS if it != BASELINE and any(it in row for row in results.values())]


def cells(names: list[str], rows: Collection[Row]) -> list[str]:
    """The geomeans of some rows, or the figures of one. Not every set has references."""
    gain, size = geomeans(rows, gains), geomeans(rows, sizes)
    absent = {name: "WRONG" if all(name in row for row in rows) else "-" for name in names}
    return [f"{gain[it]:.2f} ({size[it]:.2f})" if it in gain else absent[it] for it in names]


def summary(runs: dict[str, Results]) -> str:
    """The geomeans of each set, for each level or target."""
    first = next(iter(runs.values()))
    rows = [
        [f"{name}, {label}", *cells(columns(first), by_set(results)[name].values())]
        for name in by_set(first)
        for label, results in runs.items()
    ]
    return table(["geomean", *columns(first)], rows)


def details(results: Results, unit: str) -> str:
    """A table for each set, with a line for each kernel."""
    names, tables = columns(results), []
    for name, members in by_set(results).items():
        rows = [
            [kernel.name, f"{row[BASELINE].cost:,.0f}", *cells(names, [row])]
            for kernel, row in members.items()
        ]
        rows.append(["geomean", "", *cells(names, members.values())])
        tables.append(table([name, f"{BASELINE} {unit}", *names], rows))
    return "\n".join(tables)


def overheads(results: dict[str, Overhead]) -> str:
    rows = [
        [name, f"{each.milliseconds:.1f}", f"{each.megabytes:.0f}"]
        for name, each in results.items()
    ]
    return table(["input", "ms in the pass", "peak MB"], rows)
