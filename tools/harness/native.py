"""Compiles an MLIR program for this machine at -O3, and times its @main."""

import re
from dataclasses import dataclass
from pathlib import Path

from .execution import RUNTIME
from .toolchain import LLVM, Command, built, llvm, run

TIMER = Path(__file__).with_name("timer.c")
VECTORISED = r"^Name: +Vectorized\n(?:(?!---).*\n)*?Function: +(\S+)"
C_TYPES = {"i32": "int", "i64": "long long", "float": "float", "double": "double"}


@dataclass(frozen=True)
class Executable:
    path: Path
    # The function of each loop that LLVM vectorised.
    vectorised: list[str]

    def run(self) -> tuple[str, float]:
        """What it prints, and the seconds that it takes."""
        output, _, seconds = run([self.path]).decode(errors="replace").rstrip().rpartition("\n")
        return output, float(seconds)


def compile_natively(program: bytes, path: Path) -> Executable:
    lowered = run([built("loopsplit-opt"), "--loopsplit-to-llvm=target=native"], program)
    source = run([llvm("mlir-translate"), "--mlir-to-llvmir"], lowered)
    result = re.search(rb"^define .*?(\w+) @main\(", source, re.MULTILINE)
    result_type = C_TYPES.get(result[1].decode()) if result else None
    remarks = path.with_name(path.name + ".yaml")
    code = path.with_name(path.name + ".o")

    clang: Command = [llvm("clang"), "-O3", "-march=native", "-w"]
    record = [
        f"-foptimization-record-file={remarks}",
        "-foptimization-record-passes=loop-vectorize",
    ]
    run([*clang, *record, "-c", "-o", code, "-x", "ir", "-"], source)
    flags = [f"-DRESULT={result_type}"] if result_type else []
    flags += ["-lm", "-Wl,--wrap=main", f"-Wl,-rpath,{LLVM / 'lib'}"]
    run([*clang, code, TIMER, *RUNTIME, *flags, "-o", path])
    return Executable(path, re.findall(VECTORISED, remarks.read_text(), re.MULTILINE))
