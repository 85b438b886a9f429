"""A generated C function: a tree of statements, its arguments, and how to draw a call of it.

Deleting any statement leaves a function that compiles, which is what makes shrinking easy.
"""

import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from random import Random

from harness.fuzz import arguments


@dataclass(frozen=True)
class Type:
    bits: int
    signed: bool = True
    real: bool = False

    def __str__(self) -> str:
        if self.real:
            return "float" if self.bits == 32 else "double"
        return f"{'' if self.signed else 'u'}int{self.bits}_t"

    @property
    def least(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def most(self) -> int:
        return self.least + (1 << self.bits) - 1

    def wrap(self, value: float) -> float:
        return value if self.real else (int(value) - self.least) % (1 << self.bits) + self.least

    def literal(self, value: float) -> str:
        if self.real:
            return f"({float(value)!r}{'f' if self.bits == 32 else ''})"
        if abs(value) >= 1 << 31:
            return f"({self}){int(value) % (1 << 64):#x}ull"
        text = f"({value})" if value < 0 else str(value)
        return text if self == INT else f"({self}){text}"

    def encode(self, value: float) -> int:
        """The word that the runtime reads."""
        return struct.unpack("Q", struct.pack("d", value))[0] if self.real else int(value)


INT, BYTE, FLOAT, DOUBLE = Type(32), Type(8, False), Type(32, real=True), Type(64, real=True)


@dataclass
class Call:
    """A call that is being drawn."""

    rng: Random
    # The chance that a value is at a limit of its type.
    extremes: float
    # The earlier arguments and constants, by their text.
    values: dict[str, float] = field(default_factory=dict)


Draw = Callable[[Call], float]


@dataclass(frozen=True)
class Argument:
    name: str
    type: Type
    draw: Draw


@dataclass(frozen=True)
class Statement:
    """Its text, with a block at each `@`."""

    text: str
    blocks: tuple[tuple["Statement", ...], ...] = ()

    def lines(self, indent: str) -> str:
        text, *rest = self.text.split("@")
        for block, after in zip(self.blocks, rest, strict=True):
            inner = "".join(each.lines(indent + "  ") for each in block)
            text += f"\n{inner}{indent}{after.lstrip()}"
        return f"{indent}{text}\n"


Block = tuple[Statement, ...]


def smaller_blocks(block: Block) -> Iterator[Block]:
    """Every way to delete one statement, or to put a branch's arm in its place."""
    for at, statement in enumerate(block):
        arms = statement.blocks if statement.text.startswith("if ") else ()
        for replacement in ((), *arms):
            yield block[:at] + replacement + block[at + 1 :]
    for at, statement in enumerate(block):
        for which, inner in enumerate(blocks := statement.blocks):
            for smaller in smaller_blocks(inner):
                new = replace(statement, blocks=(*blocks[:which], smaller, *blocks[which + 1 :]))
                yield (*block[:at], new, *block[at + 1 :])


@dataclass(frozen=True)
class Function:
    theme: str
    # The C text before and after the body. `$` stands for the function's number.
    opening: str
    closing: str
    body: Block
    arguments: tuple[Argument, ...]
    constants: dict[str, float]

    def source(self, number: int) -> str:
        """Its remarks name the file `fNUMBER`."""
        body = "".join(statement.lines("  ") for statement in self.body)
        text = f'#line 1 "f$"\n{self.opening}{body}{self.closing}'
        return text.replace("$", str(number))

    def draw_call(self, rng: Random) -> str:
        call = Call(rng, rng.choice([0, 0, 0, 0.1, 0.4]), dict(self.constants))
        for argument in self.arguments:
            call.values[argument.name] = argument.type.wrap(argument.draw(call))
        return arguments(it.type.encode(call.values[it.name]) for it in self.arguments)

    def smaller(self) -> list["Function"]:
        return [replace(self, body=body) for body in smaller_blocks(self.body)]


def source_file(functions: list[Function]) -> str:
    thunks = ", ".join(f"call{number}" for number in range(len(functions)))
    return "\n".join(
        [
            '#include "runtime.h"',
            *(function.source(number) for number, function in enumerate(functions)),
            f"Thunk *const thunks[] = {{{thunks}}};\nconst int is_checked = IS_CHECKED;\n",
        ]
    )
