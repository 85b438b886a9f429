#!/usr/bin/env python3
"""Random C loops in the shapes that people write, run near the limits of their types.

Each must print what clang -O0 prints. The counter is simulated here, so that no call overflows
or spins. Some bodies call a function that leaves by longjmp, and those may have bounds that
they never reach.
"""

import argparse
import operator
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from random import Random

from common import CC, CLANG, TARGETS, Failure, build, execute

MAX_TRIPS = 40
LOOPS = 40
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "!=": operator.ne,
}
PRELUDE = f"""
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
static jmp_buf out;
static int trips;
static uint32_t seen, cells[64];
__attribute__((noinline)) static void tick(uint32_t h) {{
  seen = h;
  if (++trips == {MAX_TRIPS}) longjmp(out, 1);
}}
#define RUN(call) trips = 0; \\
  if (setjmp(out)) printf("%s left %u\\n", #call, seen); else printf("%s %u\\n", #call, call)
"""


@dataclass(frozen=True)
class Type:
    bits: int
    signed: bool

    def __str__(self) -> str:
        return f"{'' if self.signed else 'u'}int{self.bits}_t"

    @property
    def least(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    def wrap(self, value: int) -> int:
        return (value - self.least) % (1 << self.bits) + self.least

    def common(self, other: "Type") -> "Type":
        """The type that C's usual conversions give."""
        a, b = (it if it.bits >= 32 else INT for it in (self, other))
        return max(a, b, key=lambda it: (it.bits, not it.signed))

    def add(self, a: int, b: int) -> int:
        if self.signed and self.bits >= 32 and self.wrap(a + b) != a + b:
            raise OverflowError
        return self.wrap(a + b)

    def literal(self, value: int) -> str:
        return f"({self}){value % (1 << 64)}ull"


INT = Type(32, signed=True)
TYPES = [Type(bits, signed) for bits in (8, 16, 32, 32, 32, 64, 64) for signed in (True, False)]


@dataclass
class Loop:
    form: str
    counter: Type
    bound: Type
    comparison: str
    step: int
    has_variable_step: bool
    offset: int
    may_leave: bool

    @staticmethod
    def random(rng: Random) -> "Loop":
        counter, comparison = rng.choice(TYPES), rng.choice(list(COMPARISONS))
        falls = ">" in comparison or (comparison == "!=" and rng.random() < 0.5)
        form = rng.choice(["for", "for", "for", "while", "do", "post", "both"])
        step = 1 if form == "post" else rng.choice([1, 1, 1, 2, 3, 4])
        return Loop(
            form=form,
            counter=counter,
            bound=counter if rng.random() < 0.7 else rng.choice(TYPES),
            comparison=comparison,
            step=-step if falls else step,
            has_variable_step=form != "post" and rng.random() < 0.15,
            offset=rng.choice([0, 0, 0, 0, 2, -1]) if form == "for" else 0,
            may_leave=rng.random() < 0.3,
        )

    def source(self, name: str, body: str) -> str:
        size = "s" if self.has_variable_step else abs(self.step)
        step = f"i {'+' if self.step > 0 else '-'}= {size}"
        if size == 1:
            step = "i++" if self.step > 0 else "i--"
        test = f"i + {self.offset} {self.comparison} n" if self.offset else f"i {self.comparison} n"
        body = f"{'tick(h);' if self.may_leave else ''} {body} next: h += (uint32_t)i;"
        loop = {
            "for": f"for (; {test}; {step}) {{ {body} }}",
            "both": f"for (; {test} && i {self.comparison} m; {step}) {{ {body} }}",
            "while": f"while ({test}) {{ {body} if (h & 4) {{ {step}; continue; }} h++; {step}; }}",
            "do": f"do {{ {body} {step}; }} while ({test});",
            "post": f"while ({step} {self.comparison} n) {{ {body} }}",
        }[self.form]
        return (
            f"__attribute__((noinline)) uint32_t {name}({self.counter} i, {self.bound} n, "
            f"{self.bound} m, {self.counter} s, {self.counter} k) {{\n"
            f"  uint32_t h = 1, *p = cells;\n  {loop}\n"
            f"  done: return h * 31 + (uint32_t)i + (uint32_t)(p - cells);\n}}\n"
        )

    def is_defined(self, i: int, bounds: list[int], step: int) -> bool:
        """Whether the loop ends or leaves in time, without overflow."""
        promoted = self.counter.common(INT)
        both = self.counter.common(self.bound)
        bounds = bounds if self.form == "both" else bounds[:1]
        try:
            for trip in range(MAX_TRIPS):
                tested = both.wrap(promoted.add(i, self.offset))
                holds = all(COMPARISONS[self.comparison](tested, both.wrap(n)) for n in bounds)
                if self.form == "post":
                    i = self.counter.add(i, step)
                if not holds and (trip > 0 or self.form != "do"):
                    return True
                if self.form != "post":
                    i = self.counter.add(i, step)
        except OverflowError:
            return False
        return self.may_leave

    def calls(self, name: str, rng: Random) -> list[str]:
        calls = []
        for _ in range(60):
            edge = rng.choice([0, 0, self.counter.least, 1 << self.counter.bits - 1])
            i = self.counter.wrap(edge + rng.randint(-12, 12))
            bounds = [
                self.bound.wrap(rng.choice([edge, edge - 1, i + rng.randint(-20, 20)]))
                for _ in range(2)
            ]
            size = rng.choice([0, 1, 2, 3, 5, -1]) if self.has_variable_step else abs(self.step)
            size = self.counter.wrap(size)
            if self.is_defined(i, bounds, size if self.step > 0 else -size):
                own = [self.counter.literal(it) for it in (i, size, i + rng.randint(-8, 8))]
                arguments = [own[0], *map(self.bound.literal, bounds), *own[1:]]
                calls.append(f"RUN({name}({', '.join(arguments)}));")
        return calls[:12]


def condition(rng: Random, depth: int = 2) -> str:
    if depth and rng.random() < 0.4:
        return (
            f"({condition(rng, depth - 1)} {rng.choice(['&&', '||'])} {condition(rng, depth - 1)})"
        )
    order = rng.choice([*COMPARISONS, "=="])
    on_counter = [f"i {order} k", f"i {order} k", f"i {order} {rng.randint(-3, 9)}", "i % 3 == 1"]
    on_others = ["h & 8", f"cells[h % 64] {order} h", f"p {order} cells + 5", "p - cells < 3"]
    return rng.choice(on_counter + on_others)


def statement(rng: Random, jumps: list[str], depth: int) -> str:
    def block() -> str:
        return "{ " + " ".join(statement(rng, jumps, depth - 1) for _ in range(2)) + " }"

    kind, number = rng.random(), rng.randint(2, 99)
    if depth == 0 or kind < 0.2:
        return rng.choice(
            [
                f"h = h * {number} + (uint32_t)i;",
                f"cells[h % 64] += {number};",
                f"h ^= {condition(rng)} ? {number} : *p;",
            ]
        )
    if kind < 0.35:
        return f"if ({condition(rng)}) {rng.choice(jumps)}"
    if kind < 0.75:
        return f"if ({condition(rng)}) {block()}" + rng.choice(["", f" else {block()}"])
    if kind < 0.88:
        cases = [f"case {n}: {rng.choice(['', block()])}" for n in rng.sample(range(6), 3)]
        cases = [case + rng.choice(["", " break;"]) for case in cases]
        return f"switch ({rng.choice(['(int)i', 'h % 7'])}) {{ {' '.join(cases)} default: h++; }}"
    return f"for (int j{depth} = 0; j{depth} < (h & 3) + {number % 3}; j{depth}++) {block()}"


def program(seed: int) -> str:
    rng = Random(seed)
    functions, calls = [], []
    for number in range(LOOPS):
        loop, name = Loop.random(rng), f"loop{number}"
        jumps = ["goto next;", *(["goto done;", "return h;"] if rng.random() < 0.2 else [])]
        body = " ".join(statement(rng, jumps, 2) for _ in range(2))
        functions.append(loop.source(name, rng.choice(["", "p++;"]) + body))
        calls += loop.calls(name, rng)
    return "\n".join([PRELUDE, *functions, "int main(void) {", *calls, "}\n"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=20, help=f"programs, of {LOOPS} loops each")
    parser.add_argument("--flags", default="-O2", help="for loopsplit-cc")
    parser.add_argument("--target", choices=TARGETS)
    parser.add_argument("--show", action="store_true", help="print the first program and stop")
    options = parser.parse_args()
    if options.show:
        print(program(options.first))
        return 0

    wrong, remarks = 0, []
    with tempfile.TemporaryDirectory() as scratch:
        source, binary = Path(scratch, "shapes.c"), Path(scratch, "shapes")
        for seed in range(options.first, options.first + options.count):
            source.write_text(program(seed))
            try:
                build(CLANG, ["-O0", source], binary, options.target)
                expected = execute(binary, target=options.target).splitlines()
                remarks += build(CC, [*options.flags.split(), source], binary, options.target)
                for line, right in zip(
                    execute(binary, target=options.target).splitlines(), expected, strict=True
                ):
                    if line != right:
                        raise Failure(f"{line.decode()}, not {right.split()[-1].decode()}")
            except Failure as failure:
                wrong += 1
                print(f"seed {seed}: {failure}", flush=True)
    counted = sum("loop is counted" in remark for remark in remarks)
    removed = sum("[-Rpass=" in remark for remark in remarks)
    print(f"{wrong} of {options.count} wrong; {counted} loops counted, {removed} tests removed")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
