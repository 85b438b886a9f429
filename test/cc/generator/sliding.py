"""Generates convolutions, pools and paddings, whose tested positions are also their subscripts."""

from dataclasses import dataclass

from .builder import Builder, between, simple, usually
from .program import INT, Block, Call, Statement, Type


@dataclass(frozen=True)
class Axis:
    """A loop over outputs, and the part of the input that each of them reads."""

    index: str
    loop: str
    # The first position, the size of the input, and that of the window.
    base: str
    size: str
    side: str


def axis(b: Builder, type: Type, length: int, side: str) -> Axis:
    def mostly_one(call: Call) -> float:
        return call.rng.choice([1, 1, 1, 2, usually(type, -2, 3)(call)])

    outputs = b.argument(type, lambda call: call.rng.choice([length, call.rng.randint(0, length)]))
    size = b.argument(type, lambda call: call.values[outputs] + usually(type, -3, 3)(call))
    stride, pad = b.input(type, mostly_one), b.input(type, usually(type, 0, 2))
    step = b.argument(type, mostly_one) if b.chance(15) else "1"
    i = b.variable("i", type)
    loop = f"for ({i} = 0; {i} < {b.through_memory(outputs)}; {i} += {step}) {{ TICK @ }}"
    return Axis(i, loop, f"({i} * {stride} - {pad})", b.through_memory(size), side)


def window(b: Builder, type: Type, along: Axis, spelling: str) -> tuple[str, str]:
    """A loop with an `@` for each position that is in the input, and that position."""
    k, at = b.variable("k", type), b.variable("at", type)
    base, size, side = along.base, along.size, along.side
    every = f"for ({k} = 0; {k} < {side}; {k}++) {{ TICK"
    unsigned = Type(type.bits, False)
    match spelling:
        case "position":
            text = f"for ({at} = MAX({base}, 0); {at} < MIN({base} + {side}, {size}); {at}++) "
            text += "{ TICK @ }"
        case "offset":
            text = f"for ({k} = MAX(0, -{base}); {k} < MIN({side}, {size} - {base}); {k}++) "
            text += f"{{ TICK {at} = {base} + {k}; @ }}"
        case "counter":
            gap = b.input(type, usually(type, -1, 2))
            text = f"{at} = {base}; {every} if (({unsigned}){at} < ({unsigned}){size}) {{ @ }} "
            text += f"{at} += {gap}; }}"
        case "clamp":
            text = f"{every} {at} = MAX(0, MIN({base} + {k}, {size} - 1)); @ }}"
        case _:
            text = f"{every} {at} = {base} + {k} * {b.input(type, between(1, 2))}; "
            text += f"if ({at} >= 0 && {at} < {size}) {{ @ }} }}"
    return text, at


def sliding(b: Builder) -> Block:
    type = b.rng.choice([INT, INT, Type(64)])
    side = b.input(type, lambda call: call.rng.choice([3, 3, 2, call.rng.randint(0, 14)]))
    axes = [axis(b, type, length, side) for length in b.rng.choice([[70], [5, 30], [12, 14]])]
    spelling = b.pick("position", "offset", "counter", "clamp", "test", "test")
    windows = [window(b, type, it, spelling) for it in axes]
    total = b.variable("total", "uint32_t")
    cell = " * 40 + ".join(it.index for it in axes)
    source = " * 80 + ".join(at for _, at in windows)

    block = simple(f"{total} = {total} * 3 + (uint8_t)IN(in, {source}) + 1;")
    if b.output.real:
        block = simple(f"{total} = {total} * 3 + (IN(in, {source}) > 0) + 1;")
    for text, _ in reversed(windows):
        block = (Statement(text, (block,)),)
    store = f"OUT({b.out}, {cell}) = (uint8_t){total};"
    if b.chance(25):
        # A batch, which is the innermost loop though it is the outermost axis.
        n, count = b.variable("n", type), b.argument(type, lambda call: call.rng.choice([1, 1, 2]))
        skip, plane = b.input(type, between(0, 1)), b.argument(type, between(500, 520))
        inside = " && ".join(f"{it.base} >= 0 && {it.base} < {it.size}" for it in axes)
        first = " * 80 + ".join(it.base for it in axes)
        value = f"{inside} && {n} >= {skip} ? IN(in, {first}) : 0"
        text = f"for ({n} = 0; {n} < {count}; {n}++) {{ TICK "
        block = simple(f"{text} OUT({b.out}, {n} * {plane} + {cell}) = {value}; }}")
    else:
        leaves = simple(f"if (!{total}) return 7;") * b.chance(15)
        block = (*simple(f"{total} = 0;"), *block, *leaves, *simple(store))
    for it in reversed(axes):
        block = (Statement(it.loop, (block,)),)
    return block
