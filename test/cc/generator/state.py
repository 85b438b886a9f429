"""Generates state that a loop carries: affine for a while, and then it jumps."""

from collections.abc import Callable
from dataclasses import dataclass

from .body import branch, effect
from .builder import Builder, Index, between, near, simple, usually
from .conditions import comparison
from .program import INT, Block, Type


@dataclass
class State:
    # What runs before the loop, at the top of its body, and at the bottom.
    setup: Block
    top: Block
    bottom: Block


def carried(b: Builder, prefix: str, type: Type, start: str) -> tuple[str, Block]:
    """A variable that tests and subscripts will use, and the statement that starts it."""
    name = b.variable(prefix, type, result=b.chance(70))
    b.indices.append(Index(name, type, name, b.constant(INT, 0)))
    return name, simple(f"{name} = {start};")


def either_end(b: Builder, setup: Block, step: Block) -> State:
    return State(setup, step, ()) if b.chance(25) else State(setup, (), step)


def counter(b: Builder, _: Index) -> State:
    k, setup = carried(b, "k", b.type, b.input(b.type, usually(b.type, 0, 20)))
    return either_end(b, setup, simple(f"{k} += {b.input(b.type, usually(b.type, 0, 3))};"))


def cursor(b: Builder, _: Index) -> State:
    length = b.input(b.type, usually(b.type, 1, b.rng.choice([3, 40, 90])))
    size, step = b.through_memory(length), b.input(b.type, usually(b.type, 1, 3))
    first = b.input(b.type, near(length, -40, 2) if b.chance(30) else between(0, 2))
    setup: Block = ()
    if b.chance(25):
        row, setup = carried(b, "row", b.type, "0")
    at, start = carried(b, "at", b.type, first)
    rewinds = [
        f"if (++{at} == {size}) {at} = 0;",
        f"if (++{at} >= {size}) {at} = 0;",
        f"if (({at} += {step}) >= {size}) {at} -= {size};",
        f"{at} = {at} + 1 == {size} ? 0 : {at} + 1;",
        f"{at} = ({at} + {step}) % {size};",
        f"{at} = ({at} + {step}) & {b.pick('7', '31', '63')};",
        f"if ({at}-- == 0) {at} = {size} - 1;",
    ]
    advance = f"if (++{at} == {size}) {at} = 0, {row}++;" if setup else b.rng.choice(rewinds)
    return either_end(b, setup + start, simple(advance))


def flat(b: Builder, i: Index) -> State:
    """A row and a column, recovered from the index."""
    least = -2 if i.type.signed and b.chance(20) else 1
    w = b.through_memory(b.input(i.type, usually(i.type, least, b.rng.choice([4, 40]))))
    (y, _), (x, _) = carried(b, "y", i.type, "0"), carried(b, "x", i.type, "0")
    text = b.pick(
        f"{y} = {i.text} / {w}, {x} = {i.text} % {w};",
        f"{y} = {i.text} / {w}, {x} = {i.text} - {y} * {w};",
        f"{x} = {i.text} % {w}, {y} = ({i.text} - {x}) / {w};",
        f"{y} = {i.text} >> 4, {x} = {i.text} & 15;",
    )
    border = f"{x} == 0 || {x} == {w} - 1 || {y} == 0"
    return State((), simple(text), (branch(border, (effect(b),)),) * b.chance(50))


def edge(b: Builder, i: Index) -> State:
    name = b.variable("edge", i.type, result=True)
    setup = simple(f"{name} = {b.input(i.type, near(i.origin, -1, 12))};")
    band, start = carried(b, "band", INT, "0")
    width = b.input(i.type, usually(i.type, 0, 30))
    move = b.pick(f"{name} *= 2;", f"{name} += {width};", f"{name} = {i.text} + {width} + {band};")
    reached = branch(f"{i.text} {b.pick('==', '==', '>=', '>')} {name}", simple(move, f"{band}++;"))
    return State(setup + start, (reached,), ()) if b.chance(70) else State(setup, (), (reached,))


def phase(b: Builder, _: Index) -> State:
    type, bits = b.rng.choice([INT, INT, Type(32, False), Type(64)]), b.rng.choice([4, 8, 14])
    step = b.input(type, usually(type, 0, 2 << bits))
    name = b.variable("phase", type, result=b.chance(50))
    setup = simple(f"{name} = {b.input(type, usually(type, 0, 1 << bits))};")
    at, start = carried(b, "at", type, "0")
    advance = b.pick(
        f"{name} += {step}, {at} += {name} >> {bits}, {name} &= {(1 << bits) - 1};",
        f"{name} += {step}, {at} = {name} >> {bits};",
        f"if (({name} += {step}) >= {1 << bits}) {name} -= {1 << bits}, {at}++;",
    )
    return either_end(b, setup + start, simple(advance))


def flag(b: Builder, _: Index) -> State:
    name = b.variable("flag", b.pick("_Bool", "int32_t"), result=b.chance(50))
    setup = simple(f"{name} = {b.input(INT, between(0, 3))};")
    clear = b.rng.choice(
        [
            simple(f"{name} = 0;"),
            simple(f"{name} = !{name};"),
            (branch(comparison(b), simple(f"{name} = 0;")),),
            (branch(f"{name} && {comparison(b)}", (effect(b), *simple(f"{name} = 0;"))),),
        ]
    )
    use = (branch(name, (effect(b),), (effect(b),)),)
    return State(setup, use, clear) if b.chance(70) else State(setup, clear, use)


def trailing(b: Builder, i: Index) -> State:
    name, setup = carried(b, "previous", i.type, b.input(i.type, near(i.origin, -1, 40)))
    return State(setup, (), simple(f"{name} = {i.text};"))


STATES: dict[str, Callable[[Builder, Index], State]] = {
    each.__name__: each for each in (counter, cursor, flat, edge, phase, flag, trailing)
}
