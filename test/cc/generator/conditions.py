"""Generates conditions, and the terms over indices that they compare."""

from collections.abc import Callable

from .builder import INTEGERS, Builder, Index, between, near, usually
from .program import DOUBLE, FLOAT, INT, Type

ORDERS = ["<", "<", "<=", ">", ">=", ">="]


def some_index(b: Builder) -> Index:
    return b.indices[-1] if b.chance(55) else b.rng.choice(b.indices)


def promoted(type: Type) -> Type:
    return type if type.bits >= 32 else INT


def coefficient(b: Builder, type: Type) -> str:
    return b.input(type, usually(type, -3 if type.signed else 1, 6))


def centred(b: Builder, type: Type, index: Index) -> str:
    offset = usually(type, 0, 40) if type.real else between(0, 30)
    centre = b.input(type, lambda call: call.values[index.origin] + offset(call))
    return f"(({type}){index.text} - {centre})"


def linear(b: Builder, type: Type) -> str:
    def multiple(index: Index) -> str:
        return f"{index.text} * {coefficient(b, type)}" if b.chance(25) else index.text

    first, *others = dict.fromkeys(some_index(b) for _ in range(b.rng.choice([1, 1, 2, 3])))
    text = multiple(first) + "".join(f" {b.pick('+', '+', '-')} {multiple(it)}" for it in others)
    if b.chance(35):
        text += f" {b.pick('+', '-')} {b.input(type, usually(type, 0, 9))}"
    return text


def polynomial(b: Builder, type: Type) -> str:
    x, y = centred(b, type, b.indices[-1]), centred(b, type, b.rng.choice(b.indices))
    return b.pick(f"{x} * {x}", f"{x} * {x} + {y} * {y}", f"{x} * {y}", f"{x} * {x} * {y}")


def periodic(b: Builder, type: Type) -> str:
    subject = f"({linear(b, type)})"
    if b.chance(55):
        return f"{subject} % {b.input(type, between(1, 5) if b.chance(80) else between(1, 70))}"
    return f"{subject} & {b.pick('1', '1', '3', '7')}"


def quotient(b: Builder, type: Type) -> str:
    if b.chance(40):
        return f"({linear(b, type)}) >> {b.input(INT, between(0, 4))}"
    return f"({linear(b, type)}) / {b.input(type, usually(type, 1, 9))}"


def clamp(b: Builder, type: Type) -> str:
    text = linear(b, type)
    if b.chance(20):
        return f"ABS({centred(b, type, some_index(b))})"
    for name in b.rng.sample(["MIN", "MAX"], b.rng.randint(1, 2)):
        text = "{}({}, {})".format(name, *b.threshold(text, type, usually(type, 0, 40)))
    return text


def narrowed(b: Builder, type: Type) -> str:
    return f"({b.rng.choice(INTEGERS)}){centred(b, type, some_index(b))}"


def rounded(b: Builder, type: Type) -> str:
    return f"(int32_t)({real_term(b, b.rng.choice([FLOAT, DOUBLE]))})"


def real_term(b: Builder, type: Type) -> str:
    """Products and sums stand in one expression, so that the compiler contracts them."""
    x, y = centred(b, type, b.indices[-1]), centred(b, type, b.indices[0])
    slope, suffix = coefficient(b, type), "f" if type == FLOAT else ""
    line = f"{b.indices[-1].text} * {slope} {b.pick('+', '-')} {y}"
    disc = b.pick(f"{x} * {x} + {y} * {y}", f"{y} * {y} + {x} * {x}", f"{x} * {x} * {slope} + {y}")
    return b.pick(
        *[line, disc] * 3,
        f"{x} / {slope}",
        f"sqrt{suffix}({b.pick(disc, disc, line)})",
        f"fabs{suffix}({b.pick(x, line)})",
        f"floor{suffix}({line})",
        f"({type})sqrt(pow({x}, 2) + pow({y}, 2))",
    )


TERMS: dict[str, Callable[[Builder, Type], str]] = {
    "polynomial": polynomial,
    "periodic": periodic,
    "quotient": quotient,
    "clamp": clamp,
    "wrapping": narrowed,
    "float": rounded,
}


def term(b: Builder, theme: str) -> tuple[str, Type]:
    """An integer that depends on the indices in the way of the theme."""
    type = promoted(b.indices[-1].type if b.chance(90) else b.rng.choice(INTEGERS))
    return TERMS.get(theme, linear)(b, type), type


def comparison(b: Builder) -> str:
    theme = b.theme if b.chance(88) else b.rng.choice([*TERMS, "linear", "linear"])
    order = b.rng.choice([*ORDERS, "==", "!="])
    if theme == "float" and b.chance(85):
        type = b.rng.choice([FLOAT, FLOAT, DOUBLE])
        subject, limit = b.threshold(real_term(b, type), type, usually(type, 0, 400))
        return f"{subject} {order} {limit}"
    if theme == "bit":
        bit = b.pick("2", "8", "16", "32", f"(1 << {b.input(INT, between(0, 6))})")
        return f"({some_index(b).text} & {bit}) {b.pick('==', '!=')} 0"
    subject, type = term(b, theme)
    if theme in ("periodic", "wrapping") and b.chance(60):
        return f"({subject}) {b.pick('==', '!=') if theme == 'periodic' else order} 0"
    if b.chance(10):
        subject, low = b.threshold(subject, type, usually(type, 0, 9))
        unsigned = Type(type.bits, False)
        return f"({unsigned})({subject} - {low}) < {b.input(unsigned, usually(unsigned, 0, 60))}"
    subject, limit = b.threshold(subject, type, near(b.indices[-1].origin, -1, 30))
    return f"{subject} {order} {limit}" if b.chance(85) else f"{limit} {order} {subject}"


def subscript(b: Builder) -> str:
    """Row-major in the loops, and mostly moved a little."""
    rows, column = b.loops[0], some_index(b) if b.chance(50) else b.loops[-1]
    text = f"{column.position} * 2" if b.chance(10) else column.position
    if len(b.loops) > 1 and rows != column and b.chance(85):
        text = f"{rows.position} * 48 + {text}"
    return text + b.pick("", "", "", " + 1", " + 2", " - 1" if column.type.signed else "")


def on_data(b: Builder, percent: int = 50) -> str:
    """A test that no analysis can decide, and that holds about this often."""
    if b.dense or b.chance(50):
        cell = f"IN((const uint8_t *)in, {subscript(b)})"
        return f"{cell} < {max(1, 64 * percent // 100)}"
    return f"(h >> 3) % 100 < {percent}"


def condition(b: Builder, depth: int = 1) -> str:
    if depth == 0 or b.chance(60):
        return comparison(b)
    if b.chance(15):
        first = on_data(b) if b.chance(60) else b.input(INT, between(0, 1))
    else:
        first = condition(b, depth - 1)
    parts = [f"({first})", f"({condition(b, depth - 1)})"]
    b.rng.shuffle(parts)
    return b.pick(" && ", " && ", " || ", " || ", " & ", " | ").join(parts)
