"""Generates linalg operations, with a schedule that has upstream tile and vectorise them."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from kernel import Buffer, Extent, Kernel, Numbers

HANDLE = "!transform.any_op"
ORDERS = ["slt", "sle", "sgt", "sge", "ult", "uge", "eq", "ne"]


class Shapes:
    """The sizes of a program. Each is static or not, and some follow from others."""

    def __init__(self, rng: Random) -> None:
        self.rng, self.static = rng, rng.choice([0, 0, 0.5, 1])
        self.rules: dict[str, Callable[[Random, Numbers], int]] = {}

    def named(self, rule: Callable[[Random, Numbers], int]) -> str:
        self.rules[name := f"n{len(self.rules)}"] = rule
        return name

    def free(self, most: int, least: int = 0) -> Extent:
        if self.rng.random() < self.static:
            return self.rng.randint(max(1, most // 3), most)
        return self.named(lambda rng, _: rng.randint(least, rng.choice([3, most, most, most])))

    def derived(self, size: Extent, rule: Callable[[int], int]) -> Extent:
        return rule(size) if isinstance(size, int) else self.named(lambda _, it: rule(it[size]))

    def draw(self, rng: Random) -> Numbers:
        numbers: Numbers = {}
        for name, rule in self.rules.items():
            numbers[name] = rule(rng, numbers)
        return numbers


class Schedule:
    """Transform operations. `%op` numbered by `step` is the operation that is still to be done."""

    def __init__(self, rng: Random, operation: str, kind: str) -> None:
        self.rng, self.kind, self.step = rng, kind, 0
        self.lines = [self.match("%op0", operation)]
        self.tiles: list[int] = []
        self.function = "%function"

    @staticmethod
    def match(name: str, operation: str) -> str:
        found = f'transform.structured.match ops{{["{operation}"]}} in %function'
        return f"{name} = {found} : ({HANDLE}) -> {HANDLE}"

    def tile(self, sizes: list[int], *, forall: bool = False, fuse: bool = False) -> None:
        loops = 1 if forall else sum(map(bool, sizes))
        how = "fuse" if fuse else "tile_using_forall" if forall else "tile_using_for"
        old, self.step, self.tiles = f"%op{self.step}", self.step + 1, sizes
        results = f"%op{self.step}, %loops{self.step}:{loops}"
        types = f"({HANDLE}) -> ({', '.join([HANDLE] * (1 + loops))})"
        self.lines.append(
            f"{results} = transform.structured.{how} {old} tile_sizes {sizes} : {types}"
        )

    def tile_somehow(self, parallel: list[bool], *, fuse: bool = False) -> None:
        rng = self.rng
        sizes = [rng.choice([1, 2, 3, 4]) for _ in parallel[1:]] + [rng.choice([3, 4, 8, 8, 16])]
        if len(sizes) > 2:
            sizes = [min(size, 2) for size in sizes[:-1]] + [min(sizes[-1], 8)]
        if not fuse and any(parallel) and rng.random() < 0.3:
            self.tile([size * it for size, it in zip(sizes, parallel, strict=True)], forall=True)
            if all(parallel):
                return
        elif not fuse and rng.random() < 0.15:
            self.tile([size * rng.choice([2, 3]) + rng.choice([0, 0, 1]) for size in sizes])
        self.tile(sizes, fuse=fuse)

    def vectorise(self, operation: str = "") -> None:
        sizes = f" vector_sizes {self.tiles}"
        self.lines.append(
            f"transform.structured.vectorize {operation or f'%op{self.step}'}{sizes} : {HANDLE}"
        )

    def vectorise_all(self) -> None:
        """Without masks, so a pad becomes transfers that may be out of bounds."""
        self.function = "%vectorised"
        operation = "transform.structured.vectorize_children_and_apply_patterns %function"
        self.lines.append(
            f"%vectorised = {operation} {{vectorize_padding}} : ({HANDLE}) -> {HANDLE}"
        )

    def finish(self, *passes: str) -> str:
        """With these passes, and perhaps the clean-ups that a pipeline would run."""
        tidy = self.rng.choice([(), ("cse",), ("lower-vector-mask", "canonicalize", "cse")])
        function = self.function
        for at, name in enumerate((*passes, *tidy)):
            name, _, options = name.partition(" ")
            applied = f'transform.apply_registered_pass "{name}" {options} to {function}'
            self.lines.append(
                f"{(function := f'%function{at}')} = {applied} : ({HANDLE}) -> {HANDLE}"
            )
        return "\n".join(self.lines)

    def finish_somehow(self, *, masks: bool = True) -> str:
        """As masked vectors, as tiles of scalar loops, or as operations on slices."""
        if masks and self.rng.random() < 0.65:
            self.vectorise()
        elif self.kind == "memref" and self.rng.random() < 0.7:
            return self.finish("convert-linalg-to-loops")
        return self.finish()


def applied(operation: str, kind: str, buffers: list[Buffer], region: str = "") -> str:
    """The operation on the buffers, of which the last is its output, and the return."""

    def operands(some: list[Buffer]) -> str:
        names, types = (f"%{it.name}" for it in some), (it.type(kind) for it in some)
        return f"({', '.join(names)} : {', '.join(types)})"

    text = f"{operation} ins{operands(buffers[:-1])} outs{operands(buffers[-1:])} {region}"
    type = buffers[-1].type(kind)
    return f"%r = {text} -> {type}\nreturn %r : {type}" if kind == "tensor" else f"{text}\nreturn"


def index_test(rng: Random, rank: int) -> list[str]:
    """Defines `%holds`, from `linalg.index` and the scalar `%p`."""
    first, second = rng.randrange(rank), rng.randrange(rank)
    lines = [f"%i = linalg.index {first} : index", f"%j = linalg.index {second} : index"]
    lines.append(f"%sum = arith.{rng.choice(['addi', 'addi', 'subi'])} %j, %p : index")
    operands, type = f"%i, {'%p' if first == second else '%sum'}", "index"
    if rng.random() < 0.3:
        lines += [f"{it}32 = arith.index_cast {it} : index to i32" for it in operands.split(", ")]
        operands, type = operands.replace(",", "32,") + "32", "i32"
    return [*lines, f"%holds = arith.cmpi {rng.choice(ORDERS)}, {operands} : {type}"]


def generic(rng: Random, theme: str) -> Kernel:
    rank = rng.choice([1, 2, 2, 2, 3] if theme in ("elementwise", "index", "affine") else [2, 2, 3])
    shapes, dimensions = Shapes(rng), list(range(rank))
    kind = "memref" if theme == "affine" else rng.choice(["tensor", "memref"])
    sizes = [shapes.free([70, 40, 14][rank - 1]) for _ in dimensions]
    some = sorted(rng.sample(dimensions, max(1, rank - 1)))
    maps = [dimensions, some if theme == "broadcast" else dimensions, dimensions]
    if theme == "transpose":
        maps[0] = rng.choice([dimensions[::-1], dimensions[1:] + dimensions[:1]])
    if theme == "reduction":
        maps[2] = some
    element = "i32" if theme == "reduction" else rng.choice(["i32", "f32"])
    buffers = [
        Buffer(name, tuple(sizes[d] for d in it), element)
        for name, it in zip("abc", maps, strict=True)
    ]

    suffix, scalars = element[0], []
    lines = [f"^bb0(%x: {element}, %y: {element}, %z: {element}):"]
    lines.append(f"%v = arith.{rng.choice(['add', 'mul'])}{suffix} %x, %y : {element}")
    if theme == "index" or rng.random() < 0.15:
        scalars = [shapes.named(lambda rng, _: rng.randint(-9, 30))]
        lines += [line.replace("%p", f"%{scalars[0]}") for line in index_test(rng, rank)]
        lines.append(f"%w = arith.select %holds, %v, %x : {element}")
    combine = rng.choice(["addi", "maxsi", "xori"]) if element == "i32" else "addf"
    lines.append(f"%u = arith.{combine} {'%w' if scalars else '%v'}, %z : {element}")
    region = "{\n" + "\n".join([*lines, f"linalg.yield %u : {element}"]) + "\n}"

    def spelled(it: list[int]) -> str:
        return f"({', '.join(f'd{d}' for d in it)})"

    parallel = [d in maps[2] for d in dimensions]
    indexing = ", ".join(f"affine_map<{spelled(dimensions)} -> {spelled(it)}>" for it in maps)
    iterators = ", ".join('"parallel"' if it else '"reduction"' for it in parallel)
    head = f"linalg.generic {{indexing_maps = [{indexing}], iterator_types = [{iterators}]}}"
    schedule = Schedule(rng, "linalg.generic", kind)
    if theme == "affine":
        lanes = f'with options = {{"virtual-vector-size" = {rng.choice([4, 8])}}}'
        steps = schedule.finish("convert-linalg-to-affine-loops", f"affine-super-vectorize {lanes}")
    else:
        schedule.tile_somehow(parallel)
        steps = schedule.finish_somehow()
    return Kernel(kind, buffers, scalars, applied(head, kind, buffers, region), shapes.draw, steps)


def matmul(rng: Random, _: str) -> Kernel:
    shapes, kind = Shapes(rng), rng.choice(["tensor", "memref"])
    m, n, k = shapes.free(14), shapes.free(24), shapes.free(24)
    buffers = [Buffer("a", (m, k), "i32"), Buffer("b", (k, n), "i32"), Buffer("c", (m, n), "i32")]
    schedule = Schedule(rng, "linalg.matmul", kind)
    schedule.tile_somehow([True, True, False])
    body = applied("linalg.matmul", kind, buffers)
    return Kernel(kind, buffers, [], body, shapes.draw, schedule.finish_somehow())


def convolution(rng: Random, theme: str) -> Kernel:
    """With the theme `pad`, its input is a `tensor.pad` that is fused into the tiles."""
    shapes, rank, element = Shapes(rng), rng.choice([1, 2]), rng.choice(["i32", "f32"])
    kind = "tensor" if theme == "pad" else rng.choice(["tensor", "memref"])
    window = [rng.choice([1, 2, 3, 3]) for _ in range(rank)]
    low, high = ([rng.randint(0, 3) * (theme == "pad") for _ in window] for _ in range(2))
    # Upstream can mask only a pad that adds nothing in front.
    is_masked = theme == "pad" and rng.random() < 0.35
    low = [0] * rank if is_masked else low
    source, padded, result = [], [], []
    for width, extra in zip(window, map(int.__add__, low, high), strict=True):
        source.append(shapes.derived(shapes.free(50 // rank), width.__add__))
        padded.append(shapes.derived(source[-1], extra.__add__))
        result.append(shapes.derived(padded[-1], (1 - width).__add__))
    a, b, c = (
        Buffer(n, tuple(it), element) for n, it in (("a", source), ("b", window), ("c", result))
    )
    operation, body, first = f"linalg.conv_{rank}d", "", a
    if theme == "pad":
        first = replace(a, name="padded", shape=tuple(padded))
        places = ", ".join(f"%at{d}: index" for d in range(rank))
        body = (
            f"%fill = arith.constant {'7' if element == 'i32' else '0.5'} : {element}\n"
            f"%padded = tensor.pad %a low{low} high{high} {{\n^bb0({places}):\n"
            f"tensor.yield %fill : {element}\n}} : {a.type(kind)} to {first.type(kind)}\n"
        )
    schedule = Schedule(rng, operation, kind)
    tiles = [rng.choice([1, 2, 4]) for _ in window[1:]] + [rng.choice([3, 4, 8, 16])]
    schedule.tile(tiles, fuse=theme == "pad", forall=theme != "pad" and rng.random() < 0.3)
    if is_masked:
        schedule.tiles = [tile + width - 1 for tile, width in zip(tiles, window, strict=True)]
        schedule.lines.append(
            f'%pads = transform.structured.match ops{{["tensor.pad"]}} in %loops1#0'
            f" : ({HANDLE}) -> {HANDLE}"
        )
        schedule.vectorise("%pads")
    elif theme == "pad" and rng.random() < 0.6:
        schedule.vectorise_all()
    body += applied(operation, kind, [first, b, c])
    return Kernel(kind, [a, b, c], [], body, shapes.draw, schedule.finish_somehow(masks=False))


def pack(rng: Random, _: str) -> Kernel:
    shapes, inner = Shapes(rng), [rng.choice([2, 3, 4]), rng.choice([2, 4, 8])]
    sizes = [shapes.free(24), shapes.free(40)]
    outer = [shapes.derived(size, ceiling(tile)) for size, tile in zip(sizes, inner, strict=True)]
    a, c = Buffer("a", tuple(sizes), "i32"), Buffer("c", (*outer, *inner), "i32")
    body = (
        "%fill = arith.constant 7 : i32\n"
        f"%r = linalg.pack %a padding_value(%fill : i32) inner_dims_pos = [0, 1]"
        f" inner_tiles = {inner} into %c : {a.type('tensor')} -> {c.type('tensor')}\n"
        f"return %r : {c.type('tensor')}"
    )
    schedule = Schedule(rng, "linalg.pack", "tensor")
    schedule.tile([1, rng.choice([1, 1, 2])], forall=rng.random() < 0.3)
    schedule.tiles += inner
    schedule.vectorise()
    return Kernel("tensor", [a, c], [], body, shapes.draw, schedule.finish())


def ceiling(divisor: int) -> Callable[[int], int]:
    return lambda size: -(-size // divisor)


STRUCTURED: dict[str, Callable[[Random, str], Kernel]] = {
    **dict.fromkeys(
        ["elementwise", "broadcast", "transpose", "reduction", "index", "affine"], generic
    ),
    "matmul": matmul,
    "convolution": convolution,
    "pad": convolution,
    "pack": pack,
}
