"""Prints a function that is large in one way: large.py SHAPE SIZE."""

import sys


def test(value, limit, name="c"):
    yield f"%{name} = arith.cmpi slt, {value}, {limit} : index"
    yield f"scf.if %{name} {{ func.call @use({value}) : (index) -> () }}"


def chain(size):
    yield "scf.for %v0 = %c0 to %n step %c1 {"
    for at in range(size):
        yield f"%v{at + 1} = arith.{('addi', 'muli')[at % 2]} %v{at}, %m : index"
    yield from test(f"%v{size}", "%m")
    yield "}"


def conjunction(size):
    yield "scf.for %i = %c0 to %n step %c1 {"
    yield "%v0 = arith.cmpi slt, %i, %m : index"
    yield "%other = arith.cmpi sgt, %i, %c1 : index"
    for at in range(size):
        yield f"%v{at + 1} = arith.{('andi', 'xori')[at % 2]} %v{at}, %other : i1"
    yield f"scf.if %v{size} {{ func.call @use(%i) : (index) -> () }}"
    yield "}"


def depth(size):
    for at in range(size):
        yield f"scf.for %i{at} = %c0 to %n step %c1 {{"
    yield from test(f"%i{size - 1}", "%m")
    yield "}" * size


def tests(size):
    for at in range(size):
        yield f"%m{at} = func.call @limit() : () -> index"
    yield "scf.for %i = %c0 to %n step %c1 {"
    for at in range(size):
        yield from test("%i", f"%m{at}", f"t{at}")
    yield "}"


def labels(size):
    yield "scf.for %i = %c0 to %n step %c1 {"
    yield "scf.index_switch %i"
    for at in range(size):
        yield f"case {3 * at} {{ func.call @use(%m) : (index) -> () scf.yield }}"
    yield "default { func.call @use(%i) : (index) -> () }"
    yield "}"


shape, size = globals()[sys.argv[1]], int(sys.argv[2])
print("func.func private @use(index)")
print("func.func private @limit() -> index")
print("func.func @large(%n: index, %m: index) {")
print("%c0 = arith.constant 0 : index", "%c1 = arith.constant 1 : index", sep="\n")
print(*shape(size), "return", "}", sep="\n")
