"""Generates the loops of a nest, in the forms that people write, and their bounds."""

from dataclasses import dataclass

from .body import body, effect, leave, test
from .builder import INTEGERS, Builder, Index, between, simple, usually
from .program import INT, Block, Call, Statement, Type
from .state import STATES, State

FORMS = [*["for"] * 12, "while", "do", "post", "both", "middle", "closed", "count", "pointer"]


@dataclass
class Loop:
    index: Index
    # The loop, with an `@` for each of its blocks.
    text: str


def window(b: Builder) -> Loop:
    t = b.variable("t", INT)
    radius = b.input(INT, between(0, 3)) if b.chance(40) else b.pick("1", "1", "2")
    head = b.pick(f"{t} = -{radius}; {t} <= {radius}", f"{t} = 0; {t} < {radius} + 1")
    index = Index(t, INT, t, b.constant(INT, 0))
    return Loop(index, f"for ({head}; {t}++) {{ TICK @ next_{t}:; }}")


def bounds(b: Builder, type: Type, length: int, *, falls: bool) -> tuple[str, str, bool]:
    """The low end, the high end, and whether they are small."""
    wraps = b.theme == "wrapping" or b.chance(15)

    def start(call: Call) -> float:
        if not wraps:
            return call.rng.randint(-4 if type.signed else 0, 9)
        edge = call.rng.choice([0, type.least, type.most + 1, 1 << type.bits - 1])
        return edge - call.rng.choice([0, call.rng.randint(-9, length)])

    low = b.constant(type, int(falls)) if not wraps and b.chance(60) else b.input(type, start)

    def end(call: Call) -> float:
        rng, first = call.rng, call.values[low]
        last = first + (rng.randint(-2, 3) if rng.random() < 0.2 else rng.randint(4, length))
        return min(last, type.most - rng.randint(0, 1)) if rng.random() < 0.6 else last

    high_type = type if b.chance(85) else b.rng.choice(INTEGERS)
    return low, (b.argument if wraps else b.input)(high_type, end), not wraps


def counted(b: Builder, length: int) -> Loop:
    form = b.rng.choice(FORMS + ["middle", "closed"] * 4 * (b.theme == "exit"))
    narrow = b.theme == "wrapping" and b.chance(60)
    type = b.rng.choice(INTEGERS[: 4 if narrow else None]) if narrow or b.chance(10) else b.type
    falls = b.chance(15) and form != "pointer"
    size = 1 if form in ("post", "middle", "closed") else b.rng.choice([1, 1, 1, 1, 1, 2, 3, 4])
    low, high, small = bounds(b, type, min(length * size, type.most), falls=falls)
    origin, high = low, b.through_memory(high)
    if b.loops and b.chance(15):
        outer = b.loops[-1].text
        low, high = b.rng.choice([(outer, high), (low, outer), (low, f"MIN({high}, {outer} + 5)")])
    first, last = (high, low) if falls else (low, high)

    i = b.variable("i", type, result=b.chance(25))
    position = i if small else f"(uint8_t){i}"
    amount = b.argument(type, usually(type, 0, 4)) if size > 1 and b.chance(25) else str(size)
    sign = "-" if falls else "+"
    step = f"{i}{sign * 2}" if amount == "1" else f"{i} {sign}= {amount}"
    order = b.pick(">", ">=") if falls else b.pick("<", "<", "<", "<=")
    order = "!=" if amount == "1" and b.chance(70 if b.theme == "wrapping" else 15) else order
    holds = f"{i}{b.pick('', '', '', '', '', ' + 2', ' - 1')} {order} {last}"
    start, end = f"{i} = {first}", f"next_{i}:;"
    match form:
        case "while":
            text = f"{start}; while ({holds}) {{ TICK @ {end} {step}; }}"
        case "do":
            text = f"{start}; do {{ TICK @ {end} {step}; }} while ({holds});"
        case "post":
            text = f"{start}; while ({step} {order} {last}) {{ TICK @ {end} }}"
        case "both":
            other = b.argument(type, lambda call: call.values[origin] + call.rng.randint(0, length))
            text = f"for ({start}; {holds} && {i} {order} {other}; {step}) {{ TICK @ {end} }}"
        case "middle":
            stop = b.pick(f"{i} == {last}", f"!({holds})")
            text = f"for ({start};; {step}) {{ TICK @ if ({stop}) break; @ {end} }}"
        case "closed":
            done, more = b.variable("done", "_Bool"), ">" if falls else "<"
            text = (
                f"for ({start}, {done} = 0; !{done} && {i} {more}= {last};) "
                f"{{ TICK @ {end} if ({i} {more} {last}) {step}; else {done} = 1; }}"
            )
        case "count":
            n = b.variable("n", type)
            left = b.pick(f"{n}-- > 0", f"{n}--", f"--{n} > 0")
            text = f"for ({start}, {n} = {high} - {low}; {left}; {step}) {{ TICK @ {end} }}"
        case "pointer" if small:
            p = b.variable("q", f"const {b.input_type} *")
            stop = f"{p} {order} &IN(in, {last})"
            text = (
                f"for ({p} = &IN(in, {first}); {stop}; {step.replace(i, p)}) "
                f"{{ TICK {i} = {p} - in; @ {end} }}"
            )
        case _:
            text = f"for ({start}; {holds}; {step}) {{ TICK @ {end} }}"
    return Loop(Index(i, type, position, origin), text)


def nest(b: Builder, lengths: list[int], state_level: int) -> Block:
    """A loop for each length, where 0 is a window. The one at `state_level` carries state."""
    outer = len(b.indices)
    loop = counted(b, lengths[0]) if lengths[0] else window(b)
    b.indices.append(loop.index)
    b.loops.append(loop.index)
    state = State((), (), ())
    if state_level == 0:
        state = STATES.get(b.theme, b.rng.choice(list(STATES.values())))(b, loop.index)
    if lengths[1:]:
        inner = list(nest(b, lengths[1:], state_level - 1))
        if b.chance(20):
            extra = test(b, 0) if b.chance(40) else b.rng.choice([effect, leave])(b)
            inner.insert(b.rng.choice([0, len(inner)]), extra)
    else:
        tests = [0, 0, 1, 1, 2] if b.theme in (*STATES, "exit") else [1, 1, 1, 2, 2, 3]
        inner = body(b, b.rng.choice(tests))
    blocks = [(*state.top, *inner, *state.bottom)]
    if loop.text.count("@") == 2:
        blocks = [(*state.top, *inner), (effect(b), *state.bottom)]
    del b.indices[outer:], b.loops[-1]
    return (*state.setup, Statement(loop.text, tuple(blocks)))


def loops(b: Builder) -> Block:
    lengths = b.rng.choice([[120], [120], [300], [300], [12, 90], [24, 40], [40, 24], [5, 7, 40]])
    stateful = b.theme in STATES or b.chance(6)
    level = b.rng.choice([len(lengths) - 1] * 3 + [0]) if stateful else -1
    if len(lengths) < 3 and b.chance(15):
        lengths = [*lengths, *[0] * b.rng.randint(1, 2)]
    again = nest(b, [60], -1) if b.chance(5) else simple()
    return nest(b, lengths, level) + again
