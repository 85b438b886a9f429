"""A generated kernel, and the function through which the runtime calls it.

The buffers lie in the runtime's arena. Each is just as long as the kernel needs, and they take
turns to end where the arena does. So a lane too many is a crash, also in a load whose lane
nothing uses.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod
from random import Random

from harness.fuzz import ARENA_BYTES, arguments

ELEMENT_BYTES = 4
# A size that is known at compile time, or the name of a number of the call.
Extent = int | str
Numbers = dict[str, int]


@dataclass(frozen=True)
class Buffer:
    name: str
    shape: tuple[Extent, ...]
    element: str

    def type(self, kind: str = "memref") -> str:
        sizes = "".join(f"{size if isinstance(size, int) else '?'}x" for size in self.shape)
        return f"{kind}<{sizes}{self.element}>"

    def bytes(self, numbers: Numbers) -> int:
        return ELEMENT_BYTES * prod(it if isinstance(it, int) else numbers[it] for it in self.shape)


@dataclass(frozen=True)
class Kernel:
    # With `tensor`, the body returns the new value of the last buffer.
    kind: str
    buffers: list[Buffer]
    # The names of the `index` arguments.
    scalars: list[str]
    body: str
    # Draws the scalars and the run-time sizes of a call.
    draw: Callable[[Random], Numbers]
    # The transform operations that upstream applies first, to `%function`.
    schedule: str = ""

    def numbers(self) -> list[str]:
        sizes = [size for it in self.buffers for size in it.shape if isinstance(size, str)]
        return list(dict.fromkeys(sizes + self.scalars))

    def parameters(self) -> dict[str, str]:
        buffers = {f"%{it.name}": it.type(self.kind) for it in self.buffers}
        return buffers | {f"%{name}": "index" for name in self.scalars}

    def result(self) -> str:
        return self.buffers[-1].type("tensor") if self.kind == "tensor" else "()"

    def function(self) -> str:
        parameters = ", ".join(f"{name}: {type}" for name, type in self.parameters().items())
        return f"func.func @kernel({parameters}) -> {self.result()} {{\n{self.body}\n}}\n"

    def entry(self) -> str:
        """It takes the arena, and the offsets of the buffers followed by the numbers."""
        arena, words = f"memref<{ARENA_BYTES}xi8>", "memref<32xindex>"
        lines = [f"func.func @entry(%arena: {arena}, %words: {words}) {{"]
        for at, name in enumerate([f"{it.name}_at" for it in self.buffers] + self.numbers()):
            lines.append(f"%{name} = affine.load %words[{at}] : {words}")
        for it in self.buffers:
            sizes = ", ".join(f"%{size}" for size in it.shape if isinstance(size, str))
            view = f"memref.view %arena[%{it.name}_at][{sizes}] : {arena} to {it.type()}"
            if self.kind == "tensor":
                lines.append(f"%{it.name}_view = {view}")
                view = f"bufferization.to_tensor %{it.name}_view restrict writable : {it.type()}"
                view += f" to {it.type('tensor')}"
            lines.append(f"%{it.name} = {view}")
        parameters, last = self.parameters(), self.buffers[-1]
        types = f"({', '.join(parameters.values())}) -> {self.result()}"
        call = f"call @kernel({', '.join(parameters)}) : {types}"
        if self.kind == "tensor":
            lines.append(f"%result = {call}")
            call = f"bufferization.materialize_in_destination %result in writable %{last.name}_view"
            call += f" : ({self.result()}, {last.type()}) -> ()"
        return "\n  ".join([*lines, call, "return"]) + "\n}\n"

    def draw_call(self, rng: Random) -> str:
        while True:
            numbers = self.draw(rng)
            lengths = [buffer.bytes(numbers) for buffer in self.buffers]
            if sum(lengths) < ARENA_BYTES:
                break
        # The first of this order starts the arena, and the last ends it.
        order = rng.sample(range(len(lengths)), len(lengths))
        gap = (ARENA_BYTES - sum(lengths)) // ELEMENT_BYTES // len(order) * ELEMENT_BYTES
        offsets, at = [0] * len(order), 0
        for which in order:
            offsets[which] = ARENA_BYTES - lengths[which] if which == order[-1] else at
            at += lengths[which] + gap
        return arguments(offsets + [numbers[name] for name in self.numbers()])
