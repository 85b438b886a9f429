"""Generates the statements of a loop body: tests, exits, and effects that reveal their outcome."""

from .builder import Builder, near, simple
from .conditions import clamp, comparison, condition, on_data, promoted, some_index, subscript, term
from .program import Block, Statement


def effect_of(b: Builder, value: str) -> Statement:
    if not b.dense and b.chance(75):
        if b.chance(85):
            return Statement(f"h = h * 31 + (uint32_t)({value});")
        size = next((f"&d->{it.name}" for it in b.fields if str(it.type) == "int32_t"), "")
        if b.chance(30) and (size or b.global_size):
            return Statement(f"meddle({size or '&global_size'});")
        return Statement(f"observe({value});")
    cell = f"OUT({b.out}, {subscript(b)})"
    if b.theme == "aliasing" and b.chance(60):
        # Small, so that a size that it overwrites is still a plausible one.
        return Statement(f"{cell} = ({value}) & 63;")
    value = f"(uint8_t)({value})" if b.output.real else f"(uint32_t)({value})"
    source = f" + IN(in, {subscript(b)})" if b.chance(70) else ""
    return Statement(f"{cell} {b.pick('=', '+=')} {value}{source};")


def payload(b: Builder) -> str:
    """A number that differs between iterations and between places in the body."""
    return f"(uint32_t){some_index(b).text} {b.pick('+', '^', '*')} {b.rng.randint(2, 99)}"


def effect(b: Builder) -> Statement:
    return effect_of(b, payload(b))


def branch(test: str, then: Block, otherwise: Block = ()) -> Statement:
    if otherwise:
        return Statement(f"if ({test}) {{@}} else {{@}}", (then, otherwise))
    return Statement(f"if ({test}) {{@}}", (then,))


def leave(b: Builder) -> Statement:
    """A bounds check, or another way out of the loop."""
    index = some_index(b)
    if b.chance(25):
        test = on_data(b, 2)
    elif b.chance(70):
        at = f"{index.text} {b.pick('+ 0', '+ 1', '* 2', '- 1')}"
        subject, size = b.threshold(at, promoted(index.type), near(index.origin, 20, 200))
        test = f"{subject} {b.pick('>=', '>=', '>', '==')} {size}"
        test = f"{at} < 0 || {test}" if b.chance(25) else test
    else:
        test = comparison(b)
    if b.chance(15):
        test = f"__builtin_expect({test}, 0)"
    ways = ["break;", "break;", "goto done;", "trap();"]
    ways += [f"return ~(uint64_t){index.text} + h;", f"fail({index.text});"] * 2
    return branch(test, (effect(b),) * b.chance(20) + simple(b.rng.choice(ways)))


def switch(b: Builder) -> Statement:
    subject, type = term(b, b.pick("periodic", "linear"))
    if b.chance(50):
        subject = "{} - {}".format(*b.threshold(subject, type, near(b.indices[-1].origin, 0, 9)))
    labels = [f"case {n}" for n in b.rng.sample(range(-1, 5), 3)] + ["default"]
    cases = "".join(f"{label}: {{@}} {b.pick('break;', 'break;', '')} " for label in labels)
    return Statement(f"switch ({subject}) {{ {cases}}}", tuple((effect(b),) for _ in labels))


def test(b: Builder, depth: int) -> Statement:
    """A test, with up to `depth` levels of others inside it."""

    def arm() -> Block:
        return (effect(b), test(b, depth - 1)) if depth and b.chance(15) else (effect(b),)

    kind = b.rng.randrange(20)
    if b.theme == "clamp" and kind < 14:
        clamped = clamp(b, promoted(b.indices[-1].type))
        return effect_of(b, f"IN((const uint8_t *)in, ({clamped}) & 1023)" if kind < 5 else clamped)
    if kind < 3:
        return effect_of(b, f"{condition(b)} ? {payload(b)} : {payload(b)}")
    if kind == 3:
        return switch(b)
    if kind == 4:
        return branch(condition(b), simple(f"goto next_{b.loops[-1].text};"))
    return branch(condition(b, 1 + depth), arm(), arm() if b.chance(55) else ())


def body(b: Builder, tests: int) -> list[Statement]:
    statements = [test(b, int(tests < 2)) for _ in range(tests)]
    if not statements or b.chance(40):
        statements.append(effect(b))
    for _ in range(b.rng.randint(1, 2) if b.theme == "exit" else b.chance(8)):
        statements.insert(b.rng.randint(0, len(statements)), leave(b))
    return statements
