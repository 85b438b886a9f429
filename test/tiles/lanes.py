"""Generates a loop over vectors whose masks are written out, as Triton and kernel authors do.

Each mask comes with its meaning in Python, which gives the buffers their exact lengths.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from kernel import Buffer, Kernel, Numbers

ORDERS = {"lt": operator.lt, "le": operator.le, "gt": operator.gt, "ge": operator.ge}
ORDERS |= {"eq": operator.eq, "ne": operator.ne}
BITS = {"index": 64, "i64": 64, "i32": 32, "i16": 16, "i8": 8}
MEMREF = "memref<?xi32>"
LOADS = ["maskedload", "maskedload", "gather", "transfer", "masked transfer", "select"]
STORES = ["maskedstore", "maskedstore", "scatter", "transfer", "masked transfer", "reduction"]


@dataclass
class Mask:
    name: str
    # Whether a lane is on, from the call's numbers, the index and the lane.
    holds: Callable[[Numbers, int, int], bool]


class Lanes:
    def __init__(self, rng: Random) -> None:
        self.rng, self.count = rng, rng.choice([2, 4, 4, 5, 8, 16])
        self.step = self.count if rng.random() < 0.8 else rng.randint(1, 2 * self.count)
        self.type = rng.choice(["index", "index", "i32", "i32", "i64", "i16", "i8"])
        self.before: list[str] = []
        self.body: list[str] = []
        # The name, first value and next value of each carried vector.
        self.carried: list[tuple[str, str, str]] = []
        # Each threshold, and the value that it is drawn near to, from the index and the lane.
        self.thresholds: dict[str, Callable[[int, int], int]] = {}
        self.data, self.flags, self.offsets = (self.vector(it) for it in ("i32", "i1", self.type))

    def vector(self, element: str) -> str:
        return f"vector<{self.count}x{element}>"

    def define(self, text: str, *, outside: bool = False) -> str:
        name = f"%v{len(self.before) + len(self.body)}"
        (self.before if outside else self.body).append(f"{name} = {text}")
        return name

    def constant(self, value: object, type: str) -> str:
        text = f"dense<{value}>" if "vector" in type else value
        return self.define(f"arith.constant {text} : {type}", outside=True)

    def broadcast(self, index: str, *, outside: bool) -> str:
        if self.type != "index":
            index = self.define(f"arith.index_cast {index} : index to {self.type}", outside=outside)
        return self.define(
            f"vector.broadcast {index} : {self.type} to {self.offsets}", outside=outside
        )

    def numbered(self) -> tuple[str, Callable[[int, int], int]]:
        """A vector whose lanes follow the index, and the value of a lane before it wraps."""
        rng, lanes = self.rng, list(range(self.count))
        if rng.random() < 0.4:
            first = self.define(f"vector.step : {self.vector('index')}", outside=True)
            if self.type != "index":
                cast = f"arith.index_cast {first} : {self.vector('index')} to {self.offsets}"
                first = self.define(cast, outside=True)
        else:
            odd = [lanes[::-1], [2 * it - 3 for it in lanes], rng.sample(range(-9, 20), self.count)]
            lanes = rng.choice([lanes, lanes, *odd])
            first = self.constant(lanes, self.offsets)
        sign, how = rng.choice([(1, "addi")] * 4 + [(-1, "subi")])
        if rng.random() < 0.3:
            start = self.broadcast("%low", outside=True)
            start = self.define(f"arith.{how} {first}, {start} : {self.offsets}", outside=True)
            name, step = f"%carried{len(self.carried)}", self.constant(self.step, self.offsets)
            after = self.define(f"arith.{how} {name}, {step} : {self.offsets}")
            self.carried.append((name, start, after))
        else:
            index = self.broadcast("%i", outside=False)
            name = self.define(f"arith.{how} {first}, {index} : {self.offsets}")
        return name, lambda i, lane: lanes[lane] + sign * i

    def threshold(self, subject: Callable[[int, int], int]) -> str:
        self.thresholds[name := f"p{len(self.thresholds)}"] = subject
        return name

    def comparison(self) -> Mask:
        (name, value), bits = self.numbered(), BITS[self.type]
        limit, order = self.threshold(value), self.rng.choice(["lt", "lt", "lt", *ORDERS])
        signed = self.rng.random() < 0.7
        predicate = order if order in ("eq", "ne") else "us"[signed] + order
        limits = self.broadcast(f"%{limit}", outside=self.rng.random() < 0.5)

        def wrapped(number: int) -> int:
            return (number + (signed << bits - 1)) % (1 << bits)

        return Mask(
            self.define(f"arith.cmpi {predicate}, {name}, {limits} : {self.offsets}"),
            lambda it, i, lane: ORDERS[order](wrapped(value(i, lane)), wrapped(it[limit])),
        )

    def created(self) -> Mask:
        limit = self.threshold(operator.add)
        left = self.define(f"arith.subi %{limit}, %i : index")
        if self.rng.random() < 0.4:
            left = self.define(f"affine.min affine_map<(d) -> (d, {self.count})>({left})")
        name = self.define(f"vector.create_mask {left} : {self.flags}")
        return Mask(name, lambda it, i, lane: lane < it[limit] - i)

    def mask(self, depth: int = 1) -> Mask:
        if depth == 0 or self.rng.random() < 0.7:
            return self.created() if self.rng.random() < 0.3 else self.comparison()
        a, b = self.mask(depth - 1), self.mask(depth - 1)
        how, join = self.rng.choice(
            [("andi", operator.and_)] * 2 + [("ori", operator.or_), ("xori", operator.xor)]
        )
        name = self.define(f"arith.{how} {a.name}, {b.name} : {self.flags}")
        return Mask(name, lambda *at: bool(join(a.holds(*at), b.holds(*at))))

    def access(self, how: str, buffer: str, mask: str, value: str) -> str:
        """The operands and types of a masked load or store, or of a gather or a scatter."""
        place, types = f"{buffer}[%at]", [MEMREF, self.flags, self.data]
        if how in ("gather", "scatter"):
            place += f"[{self.constant(list(range(self.count)), self.data)}]"
            types.insert(1, self.data)
        return f"vector.{how} {place}, {mask}, {value} : {', '.join(types)}"

    def load(self, how: str, mask: str) -> str:
        other = self.constant(77, self.data)
        if how == "select":
            whole = self.define(f"vector.load %a[%at] : {MEMREF}, {self.data}")
            return self.define(f"arith.select {mask}, {whole}, {other} : {self.flags}, {self.data}")
        if "transfer" in how:
            operands = self.constant(77, "i32") + f", {mask}" * ("masked" in how)
            return self.define(f"vector.transfer_read %a[%at], {operands} : {MEMREF}, {self.data}")
        return self.define(f"{self.access(how, '%a', mask, other)} into {self.data}")

    def store(self, how: str, mask: str, value: str) -> None:
        if how == "reduction":
            total = f"vector.reduction <add>, {value} : {self.data} into i32"
            total = self.define(f"vector.mask {mask} {{ {total} }} : {self.flags} -> i32")
            self.body.append(f"memref.store {total}, %c[%at] : {MEMREF}")
        elif "transfer" in how:
            operands = f"{value}, %c[%at]" + f", {mask}" * ("masked" in how)
            self.body.append(f"vector.transfer_write {operands} : {self.data}, {MEMREF}")
        else:
            self.body.append(self.access(how, "%c", mask, value))

    def loop(self) -> str:
        head = f"scf.for %i = %low to %high step {self.constant(self.step, 'index')}"
        if self.carried:
            types = ", ".join([self.offsets] * len(self.carried))
            starts = ", ".join(f"{name} = {start}" for name, start, _ in self.carried)
            head = f"%last:{len(self.carried)} = {head} iter_args({starts}) -> ({types})"
            self.body.append(f"scf.yield {', '.join(it[2] for it in self.carried)} : {types}")
        position = "%at = arith.subi %i, %low : index"
        return "\n".join([*self.before, head + " {", position, *self.body, "}", "return"])


def lanes(rng: Random, _: str) -> Kernel:
    it, load, store = Lanes(rng), rng.choice(LOADS), rng.choice(STORES)
    first = it.mask()
    second = first if rng.random() < 0.6 else it.mask()
    loaded = it.load(load, first.name)
    scaled = it.define(f"arith.muli {loaded}, {it.constant(3, it.data)} : {it.data}")
    it.store(store, second.name, scaled)

    def draw(rng: Random) -> Numbers:
        edge = (1 << min(BITS[it.type], 62) - rng.choice([0, 1])) - rng.randint(0, 60)
        low = rng.choice([0, 0, rng.randint(-40, 40), edge])
        length = rng.choice([rng.randint(-2, 9), rng.randint(0, 12 * it.step)])
        numbers = {"low": low, "high": low + length}
        for name, subject in it.thresholds.items():
            i = low + rng.choice([length - 1, rng.randint(-5, max(0, length) + 5)])
            numbers[name] = subject(i, rng.randrange(it.count)) + rng.randint(-1, 1)
        points = [(i, lane) for i in range(low, low + length, it.step) for lane in range(it.count)]
        for size, how, mask in (("a_size", load, first), ("c_size", store, second)):
            whole = how in ("select", "reduction")
            used = [i - low + lane for i, lane in points if whole or mask.holds(numbers, i, lane)]
            numbers[size] = max(used, default=-1) + 1
            # A transfer may run over the end, but must start inside.
            if "transfer" in how:
                numbers[size] = max(length, 0) + rng.choice([0, 0, rng.randint(0, it.count)])
        return numbers

    buffers = [Buffer("a", ("a_size",), "i32"), Buffer("c", ("c_size",), "i32")]
    return Kernel("memref", buffers, ["low", "high", *it.thresholds], it.loop(), draw)
