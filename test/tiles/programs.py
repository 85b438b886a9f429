#!/usr/bin/env python3
"""The random tester for tiles and masks: checks that splitting changes no result.

Upstream tiles and vectorises random linalg operations, and other kernels have their masks
written out. Stock tools lower each, before and after the passes. docs/testing.md has the rest.
"""

import argparse
import re
import shlex
import sys
from functools import cached_property
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from kernel import Kernel
from lanes import lanes
from structured import HANDLE, STRUCTURED

from harness.execution import BUFFERIZE, TO_LLVM
from harness.fuzz import RUNTIME, Case, Tester, Verdict, defined, judge_calls, numbered, results
from harness.toolchain import LLVM, Failure, built, llvm, run

GENERATORS = {**STRUCTURED, "lanes": lanes}
STOCK = [str(llvm("mlir-opt")), "--mlir-disable-threading"]
SEPARATOR = "// -----\n"
LOOP = re.compile(r"\b(scf|affine)\.for(all)? ")
FUNCTION = re.compile(r"^  func\.func @kernel\w*\(.*?^  }$", re.MULTILINE | re.DOTALL)


def with_schedule(kernel: Kernel) -> str:
    return f"""module attributes {{transform.with_named_sequence}} {{
{kernel.function()}
transform.named_sequence @__transform_main(%root: {HANDLE}) {{
%function = transform.structured.match ops{{["func.func"]}} in %root : ({HANDLE}) -> {HANDLE}
{kernel.schedule}
transform.yield
}}
}}
"""


class Tiles(Tester[Kernel]):
    PER_FILE, CALLS, THEMES, SUFFIX = 25, 24, tuple(GENERATORS), ".mlir"
    FLAGS = ("--loopsplit", "--loopsplit=target=native")

    def generate(self, seed: int) -> Case[Kernel]:
        rng = Random(seed)
        theme = rng.choice(self.options.theme or [*GENERATORS, *["lanes"] * 5])
        kernel = GENERATORS[theme](rng, theme)
        return Case(kernel, theme, [kernel.draw_call(rng) for _ in range(self.CALLS)])

    def source(self, cases: list[Case[Kernel]]) -> str:
        """The kernels after their schedules, each with its entry."""
        flags = ["--split-input-file", "--transform-interpreter", "--mlir-print-local-scope"]
        modules = SEPARATOR.join(with_schedule(case.program) for case in cases)
        functions = FUNCTION.findall(run([*STOCK, *flags], modules.encode()).decode())
        return "".join(
            re.sub(r"@(kernel|entry)\b", rf"@\g<1>{number}", f"{function}\n{case.program.entry()}")
            for number, (function, case) in enumerate(zip(functions, cases, strict=True))
        )

    @cached_property
    def runtime(self) -> Path:
        """The runtime, with a thunk for each entry that a file may have."""
        entries = range(self.PER_FILE)
        thunk = (
            "__attribute__((weak)) void entry$(void *, void *, long, long, long, ...);\n"
            "static uint64_t call$(const uint64_t *a) {\n"
            "  return entry$(ARENA, ARENA, 0, ARENA_BYTES, 1, a, a, 0l, 32l, 1l), 0;\n}\n"
        )
        source = '#include "runtime.c"\nconst int is_checked = 0;\n'
        source += "".join(thunk.replace("$", str(number)) for number in entries)
        source += f"Thunk *const thunks[] = {{{', '.join(f'call{n}' for n in entries)}}};\n"
        code = self.scratch / "runtime.o"
        run([llvm("clang"), "-O2", f"-I{RUNTIME}", "-c", "-xc", "-", "-o", code], source.encode())
        return code

    def endings(self, module: bytes, calls: list[str]) -> dict[str, str]:
        """At -O0, so that a load keeps the lanes that nothing uses."""
        flags = ["--verify-each=false", "--emit-bytecode", BUFFERIZE, *TO_LLVM]
        code = run([llvm("mlir-translate"), "--mlir-to-llvmir"], run([*STOCK, *flags], module))
        program, libraries = self.scratch / "run", LLVM / "lib"
        flags = ["-w", "-O0", "-march=native", "-fuse-ld=lld", f"-L{libraries}", "-lm"]
        flags += [f"-Wl,-rpath,{libraries},--as-needed", "-lmlir_c_runner_utils"]
        run([llvm("clang"), self.runtime, "-xir", "-", *flags, "-o", program], code)
        return results([program], calls)

    def verdicts(self, cases: list[Case[Kernel]]) -> list[Verdict]:
        """If a tool fails on the file, its halves are judged."""
        expected = None
        try:
            original = self.source(cases)
            expected = defined(self.endings(original.encode(), numbered(cases)))
            split = run(
                [self.options.opt, "--mlir-disable-threading", *self.flags], original.encode()
            )
            actual = self.endings(split, list(expected))
        except Failure as failure:
            if len(cases) > 1:
                half = len(cases) // 2
                return self.verdicts(cases[:half]) + self.verdicts(cases[half:])
            lines = str(failure).splitlines()
            reason = next((it for it in lines if re.search("error|panicked", it)), lines[0])[:300]
            return [Verdict(discarded=reason) if expected is None else Verdict(fault=reason)]
        verdicts = [
            Verdict(split=len(LOOP.findall(new)) > len(LOOP.findall(old)))
            for old, new in zip(*map(FUNCTION.findall, (original, split.decode())), strict=True)
        ]
        judge_calls(verdicts, expected, actual)
        return verdicts

    def report(self, case: Case[Kernel], verdict: Verdict) -> str:
        header = [verdict.fault, f"loopsplit-opt {shlex.join(self.flags)}"]
        if verdict.call:
            kernel = case.program
            names = [f"{buffer.name}_at" for buffer in kernel.buffers] + kernel.numbers()
            words = (
                int.from_bytes(bytes.fromhex(it.zfill(16)), signed=True)
                for it in verdict.call.split()
            )
            header.append(", ".join(f"{n} = {word}" for n, word in zip(names, words, strict=True)))
        return "".join(f"// {line}\n" for line in header) + self.source([case])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--opt", default=built("loopsplit-opt"), help="another loopsplit-opt")
    sys.exit(Tiles.main(parser))
