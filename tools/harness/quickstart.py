"""What `tools/quickstart` does once the tools are built."""

import re
import sys
from math import inf
from pathlib import Path

from .execution import BUFFERIZE, profile, scaffolding
from .native import compile_natively
from .toolchain import ROOT, TARGET, Failure, built, run

EXAMPLES = [ROOT / "docs/examples/convolution.mlir", ROOT / "docs/examples/masked_tiles.mlir"]
FOLDER = TARGET / "quickstart"
FROM_TOSA = "func.func(tosa-to-linalg-named,tosa-to-linalg,tosa-to-arith,tosa-to-tensor)"
TO_LOOPS = ["--convert-linalg-to-loops", "--canonicalize", "--cse"]
ROUNDS = 7
REMARKS_SHOWN = 20


def opt(program: bytes, *flags: str) -> bytes:
    return run([built("loopsplit-opt"), "--mlir-print-debuginfo", *flags], program)


def as_loops(source: Path) -> bytes:
    """The program, with any TOSA, linalg or tensor operations lowered by upstream's passes."""
    program = run([built("loopsplit-opt"), "--mlir-print-debuginfo", source.absolute()])
    if b" tosa." in program:
        program = opt(program, f"--pass-pipeline=builtin.module({FROM_TOSA},canonicalize)")
    if b"tensor<" in program:
        frees = [] if b"memref.dealloc" in program else ["--buffer-deallocation-pipeline"]
        program = opt(program, f"{BUFFERIZE} allow-return-allocs-from-loops", *frees)
    return opt(program, *TO_LOOPS) if b" linalg." in program else program


def split(program: bytes, remarks: Path) -> bytes:
    record = ["--remarks-filter=loopsplit", "--remark-format=yaml"]
    return opt(program, "--loopsplit=target=native", *record, f"--remarks-output-file={remarks}")


def show_remarks(remarks: Path) -> None:
    pattern = r"Line: (\d+),.*?Remark: +(.*?)\n\.\.\."
    found = re.findall(pattern, remarks.read_text(errors="replace"), re.DOTALL)
    for line, text in found[:REMARKS_SHOWN]:
        place = f"line {line}: " if int(line) else ""
        print("  " + place + " ".join(text.split()).strip("'"))
    if len(found) > REMARKS_SHOWN:
        print(f"  ({len(found) - REMARKS_SHOWN} more remarks in {remarks})")


def row(label: str, cells: list[str], note: str = "") -> None:
    before, after = cells
    print(f"  {label:18}{before:>15}{after:>15}   {note}".rstrip())


def compare(before: bytes, after: bytes) -> None:
    def run_natively(program: bytes) -> str:
        return compile_natively(program, FOLDER / "counted").run()[0]

    programs = [
        compile_natively(before, FOLDER / "before"),
        compile_natively(after, FOLDER / "after"),
    ]
    outputs, times = set(), [inf, inf]
    for _ in range(ROUNDS):
        for at, program in enumerate(programs):
            output, seconds = program.run()
            outputs.add(output)
            times[at] = min(times[at], seconds)
    if len(outputs) > 1:
        raise Failure(f"the results differ: compare {programs[0].path} and {programs[1].path}")

    ignored = scaffolding(before)
    old, new = (profile(program, ignored, run_natively).compares for program in (before, after))
    vectorised = (sum(name not in ignored for name in each.vectorised) for each in programs)
    row("", ["before", "after"])
    row("tests executed", [f"{old:,}", f"{new:,}"], f"{1 - new / old:.1%} removed" if old else "")
    row("loops vectorised", [str(count) for count in vectorised])
    row("time", [f"{1e3 * seconds:.2f} ms" for seconds in times], f"{times[0] / times[1]:.1f}x")
    printed = outputs.pop().strip()
    print("  The results are identical." if printed else "  @main prints no result to compare.")


def demonstrate(source: Path) -> None:
    print(f"\n{source.name}", flush=True)
    remarks, result = (FOLDER / f"{source.stem}.{end}" for end in ("yaml", "split.mlir"))
    before = as_loops(source)
    after = split(before, remarks)
    run([built("loopsplit-opt"), "-o", result], after)
    if source not in EXAMPLES:
        show_remarks(remarks)
    if re.search(rb"func\.func (public )?@main\(\).*{$", before, re.MULTILINE):
        compare(before, after)
    else:
        print("  There is no func.func @main(), so nothing was run.")
    print(f"  The split program is {result}")


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    try:
        for path in [Path(word) for word in sys.argv[1:]] or EXAMPLES:
            demonstrate(path)
    except Failure as failure:
        sys.exit(f"quickstart: {failure}")
