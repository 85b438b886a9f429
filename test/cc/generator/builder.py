"""The state of a function that is being generated, and the inputs that it reads."""

from dataclasses import dataclass
from math import inf, nan
from random import Random

from harness.fuzz import ARENA_BYTES

from .program import BYTE, FLOAT, INT, Argument, Block, Call, Draw, Function, Statement, Type

INTEGERS = [Type(bits, signed) for bits in (8, 16, 32, 32, 32, 64, 64) for signed in (True, False)]


@dataclass(frozen=True)
class Index:
    """A value that follows the iterations."""

    text: str
    type: Type
    # A small number that changes with it, for subscripts.
    position: str
    # An input or constant that is near its first value.
    origin: str


def between(least: int, most: int) -> Draw:
    return lambda call: call.rng.randint(least, most)


def usually(type: Type, least: int, most: int) -> Draw:
    """Between the two, but in some calls at a limit of the type."""

    def draw(call: Call) -> float:
        rng = call.rng
        if rng.random() >= call.extremes:
            scale = rng.choice([1, 1, 0.5, 0.1, 1 / 3, 1.013]) if type.real else 1
            return rng.randint(least, most) * scale
        if type.real:
            return rng.choice([0.0, nan, inf, 3e38, 1e19, 2.0**24, 1e-42]) * rng.choice([1, -1])
        power = rng.choice([type.bits, type.bits - 1, type.bits - 1, type.bits // 2, 7, 24])
        return (1 << power) - rng.choice([0, 1, 2, rng.randint(-20, 90)])

    return draw


def near(origin: str, least: int, most: int) -> Draw:
    return lambda call: call.values[origin] + call.rng.randint(least, most)


class Builder:
    def __init__(self, rng: Random, theme: str) -> None:
        self.rng, self.theme = rng, theme
        self.type = INT if self.chance(40) else rng.choice(INTEGERS)
        # The percentages of inputs that are constant, and of sizes that are read from memory.
        self.constant_percent = rng.choice([0, 20, 50, 80])
        self.loaded_percent = 70 if theme == "aliasing" else rng.choice([0, 0, 0, 0, 30])
        # Whether the effects are only stores, so that the loop could be vectorised.
        self.dense = self.chance(85 if theme == "aliasing" else 60)
        self.restrict = self.chance(10 if theme == "aliasing" else 30)
        narrow = [BYTE, Type(32, False)]
        self.output = rng.choice(narrow + ([] if theme == "aliasing" else [Type(16, False), FLOAT]))
        self.input_type = rng.choice([BYTE, Type(16), INT]) if self.output == BYTE else self.output
        self.out = "d->out" if self.chance(self.loaded_percent // 2) else "out"
        self.indices: list[Index] = []
        # The indices of the enclosing loops, outermost first.
        self.loops: list[Index] = []
        self.arguments: list[Argument] = []
        self.constants: dict[str, float] = {}
        self.sample = Call(rng, 0)
        self.fields: list[Argument] = []
        self.global_size = ""
        self.variables: dict[str, str] = {}
        # The variables whose last values are part of the result.
        self.results: list[str] = []

    def chance(self, percent: int) -> bool:
        return self.rng.random() * 100 < percent

    def pick(self, *choices: str) -> str:
        return self.rng.choice(choices)

    def constant(self, type: Type, value: float) -> str:
        text = type.literal(value)
        self.constants[text] = self.sample.values[text] = value
        return text

    def argument(self, type: Type, draw: Draw) -> str:
        name = f"p{len(self.arguments)}"
        self.arguments.append(Argument(name, type, draw))
        self.sample.values[name] = type.wrap(draw(self.sample))
        return name

    def input(self, type: Type, draw: Draw) -> str:
        """A constant or an argument."""
        if self.chance(self.constant_percent):
            return self.constant(type, type.wrap(draw(self.sample)))
        return self.argument(type, draw)

    def through_memory(self, name: str) -> str:
        """Perhaps a field or a global that holds the argument, where a store may change it."""
        argument = next((it for it in self.arguments if it.name == name), None)
        if not argument or argument.type.real or not self.chance(self.loaded_percent):
            return name
        if argument.type == INT and not self.global_size and self.chance(15):
            self.global_size = name
            return "global_size"
        # A store of a word may change only a field of its own width.
        if argument.type.bits != 32 and self.output != BYTE:
            return name
        if argument not in self.fields:
            self.fields.append(argument)
        return f"d->{name}"

    def threshold(self, subject: str, type: Type, draw: Draw) -> tuple[str, str]:
        """`subject`, and an input that tends to be among the values that it takes."""
        if self.chance(self.constant_percent // 2):
            return f"({subject})", self.constant(type, type.wrap(draw(self.sample)))
        name = self.argument(type, draw)
        return f"PROBE({len(self.arguments) - 1}, {subject})", self.through_memory(name)

    def variable(self, prefix: str, type: Type | str, *, result: bool = False) -> str:
        name = f"{prefix}{len(self.variables)}"
        self.variables[name] = f"{type} {name} = 0;"
        self.results += [name] * result
        return name

    def place_buffers(self) -> list[str]:
        """The offsets of the output, the input and the struct: apart, overlapping or unmapped."""
        half, size = ARENA_BYTES // 2, self.output.bits // 8
        reach = [*range(-3, 4), *range(0, 140, 1 if size == 1 else 2)]

        def output(call: Call) -> float:
            edge = call.rng.choice([0, half - size * call.rng.randint(1, 130)])
            return (
                edge
                if call.rng.random() < 0.1
                else 4096 + size * call.rng.choice([*range(8), 7, 7])
            )

        def other(alignment: int, overlaps: float, home: int) -> Draw:
            def draw(call: Call) -> float:
                if call.rng.random() < 0.04:
                    return ARENA_BYTES - alignment * call.rng.choice([0, call.rng.randint(0, 130)])
                if self.restrict or call.rng.random() >= overlaps:
                    return home
                # Often where the output starts or ends, if one of the inputs is its length.
                lengths = [it for it in call.values.values() if abs(it) < 400]
                # Or so that the stores and a field share one byte, at either end of the stores.
                start = int(call.values[first])
                ends = [start + size * int(it) - 1 for it in lengths if it > 0]
                ends += [start + 1 - it for it in (1, 2, 4, 4, 6, 8, 8, 12, 16)]
                touching = [it for it in ends if it % alignment == 0 and it >= 0]
                if touching and call.rng.random() < 0.6:
                    return call.rng.choice(touching)
                cells = call.rng.choice([call.rng.choice(reach), call.rng.choice([0, *lengths])])
                at = call.values[first] + size * int(cells) + call.rng.randint(-16, 2)
                return max(0, at - at % alignment)

            return draw

        first = self.argument(INT, output)
        # A store of a word must not change a pointer, nor the padding beside one.
        fields_may_change = self.output == BYTE or (self.output.bits, self.out) == (32, "out")
        fields_may_change &= not self.output.real
        return [
            first,
            self.argument(INT, other(self.input_type.bits // 8, 0.3, half + 4096)),
            self.argument(INT, other(self.alignment(), 0.6 * fields_may_change, ARENA_BYTES - 512)),
        ]

    def alignment(self) -> int:
        return max([1, 8 * (self.out != "out"), *(it.type.bits // 8 for it in self.fields)])

    def finish(self, body: Block) -> Function:
        scalars = list(self.arguments)
        output, source, sizes = self.place_buffers()
        fields = [f"{it.type} {it.name};" for it in self.fields]
        stores = [f"d->{it.name} = a[{it.name[1:]}];" for it in self.fields]
        if self.out != "out":
            fields.append(f"{self.output} *out;")
            stores.append(f"d->out = (void *)(ARENA + a[{output[1:]}]);")
        qualifier = "restrict " if self.restrict and self.out == "out" else ""
        parameters = [f"{self.output} *{qualifier}out", f"const {self.input_type} *in"]
        parameters += ["struct sizes$ *d", *(f"{it.type} {it.name}" for it in scalars)]
        values = [f"(void *)(ARENA + a[{it[1:]}])" for it in (output, source)] + ["d"]
        values += [f"real(a[{n}])" if it.type.real else f"a[{n}]" for n, it in enumerate(scalars)]
        cleans_up = "__attribute__((cleanup(clean_up))) " if self.chance(10) else ""
        opening = [
            f"struct sizes$ {{ {' '.join(fields) or 'char unused;'} }};",
            f"__attribute__((noinline)) uint64_t f$({', '.join(parameters)}) {{",
            f"  {'APART ' if self.restrict else ''}{cleans_up}uint32_t h = 1;",
            f"  {' '.join(self.variables.values())}\n",
        ]
        result = "".join(f" * 31 + (uint64_t){name})" for name in self.results)
        closing = [
            f"done:\n  return {'(' * len(self.results)}(uint64_t)h{result};\n}}",
            "static uint64_t call$(const uint64_t *a) {",
            f"  struct sizes$ *d = (void *)(ARENA + a[{sizes[1:]}]);",
            f"  if ((char *)(d + 1) <= ARENA + ARENA_BYTES) {{ {' '.join(stores)} }}",
            *([f"  global_size = a[{self.global_size[1:]}];"] if self.global_size else []),
            f"  return f$({', '.join(values)});\n}}\n",
        ]
        texts = "\n".join(opening), "\n".join(closing)
        return Function(self.theme, *texts, body, tuple(self.arguments), self.constants)


def simple(*texts: str) -> Block:
    return tuple(Statement(text) for text in texts)
