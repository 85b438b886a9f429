#!/usr/bin/env python3
"""The random tester for C: generates functions, and checks that splitting changes no result.

A build at -O0 with the sanitizer makes each call first. It rejects the undefined ones, and gives
the results of the others. If loopsplit's build differs, clang at the same flags has the last word.
A failure is shrunk to one function and one call. docs/testing.md has the rest.
"""

import argparse
import re
import shlex
import sys
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from random import Random

from common import CC, CLANG, FAULT, ROOT, TARGETS, Failure, build, compile_with_remarks, emulated
from generator import THEMES, Function, generate, source_file

from harness.fuzz import RUNTIME, Case, Tester, Verdict, defined, judge_calls, numbered, results

SANITIZER = ["-O0", "-g0", "-DCHECKED", "-fsanitize=undefined", "-fsanitize-trap=all"]
# What one failure may cost, in functions compiled.
SHRINKING_BUDGET = 300


class Functions(Tester[Function]):
    PER_FILE, CALLS, THEMES, SUFFIX = 50, 40, THEMES, ".c"
    # Most random functions would not pay for a split, so most files split regardless of cost.
    FLAGS = (
        "-O1 -floopsplit-always",
        "-O2 -march=native",
        "-O1 -march=native -g -floopsplit-always",
        "-O2 -floopsplit-always",
        "-O3 -march=native -floopsplit-always",
        "-Os",
    )

    def generate(self, seed: int) -> Case[Function]:
        function, rng = generate(seed, self.options.theme), Random(seed)
        return Case(function, function.theme, [function.draw_call(rng) for _ in range(self.CALLS)])

    def source(self, cases: list[Case[Function]]) -> str:
        return source_file([case.program for case in cases])

    @cached_property
    def runtime(self) -> Path:
        code = self.scratch / "runtime.o"
        build(CLANG, ["-O2", "-c", RUNTIME / "runtime.c"], code, self.options.target)
        return code

    def build(self, compiler: Path, *more: str) -> list[str]:
        flags = [it for it in self.flags if compiler != CLANG or "loopsplit" not in it]
        flags = [it for it in flags if not self.options.target or it != "-march=native"]
        flags += [*more, "-fexceptions", f"-I{RUNTIME}", f"{self.scratch}/functions.c"]
        program = self.scratch / "run"
        return compile_with_remarks(compiler, [*flags, self.runtime], program, self.options.target)

    def verdicts(self, cases: list[Case[Function]], *, tune: bool = True) -> list[Verdict]:
        """If the compiler fails on the file, its halves are judged."""
        (self.scratch / "functions.c").write_text(self.source(cases))
        program = emulated(self.scratch / "run", self.options.target)
        self.build(CLANG, *SANITIZER)
        expected = defined(results([*program, *["tune"] * tune], numbered(cases)))
        try:
            remarks = self.build(self.options.cc)
            actual = results(program, expected)
        except Failure as failure:
            if len(cases) == 1:
                return [Verdict(fault=str(failure))]
            halves = cases[: len(cases) // 2], cases[len(cases) // 2 :]
            return [verdict for half in halves for verdict in self.verdicts(half, tune=tune)]

        verdicts = [Verdict() for _ in cases]
        for remark in remarks:
            if found := re.match(r"f(\d+):", remark):
                verdict = verdicts[int(found[1])]
                verdict.split |= "[-Rpass=" in remark
                if FAULT in remark:
                    verdict.fault = remark
        if wrong := [call for call in expected if actual[call] != expected[call]]:
            self.build(CLANG)
            for call, stock in results(program, wrong).items():
                if stock != expected[call]:
                    verdicts[int(call.split()[0])].discarded = "clang's result depends on its level"
                    del expected[call]
        judge_calls(verdicts, expected, actual)
        return verdicts

    def shrink(self, case: Case[Function], verdict: Verdict) -> tuple[Case[Function], Verdict]:
        """Deletes statements for as long as the function fails in the same way."""
        case, budget = replace(case, calls=[verdict.call] if verdict.call else []), SHRINKING_BUDGET
        while batch := [replace(case, program=it) for it in case.program.smaller()[:budget]]:
            budget -= len(batch)
            tried = zip(batch, self.verdicts(batch, tune=False), strict=True)
            failing = [(it, new) for it, new in tried if new.fault and new.call == verdict.call]
            if not failing:
                break
            case, verdict = min(failing, key=lambda pair: len(self.source([pair[0]])))
        return case, verdict

    def report(self, case: Case[Function], verdict: Verdict) -> str:
        case, verdict = self.shrink(case, verdict)
        runtime = RUNTIME.relative_to(ROOT)
        flags = f"{shlex.join(self.flags)} -w -fexceptions -I{runtime}"
        header = [*verdict.fault.splitlines(), f"loopsplit-cc {flags} FILE {runtime}/runtime.c -lm"]
        header += [f"echo 0{call} | ./a.out" for call in case.calls]
        return "".join(f"// {line}\n" for line in header) + self.source([case])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", choices=TARGETS, help="run under qemu")
    parser.add_argument("--cc", type=Path, default=CC, help="another build of loopsplit-cc")
    sys.exit(Functions.main(parser))
