#!/usr/bin/env python3
"""Builds Debian's stb libraries with clang and with loopsplit-cc, and compares what they make.

Also counts what became of their loops, and with --time, times the compilation of stb_image.
"""

import argparse
import re
import resource
import sys
import tempfile
from collections import Counter
from pathlib import Path

from common import CC, CLANG, Failure, build, execute, run

LIBRARIES = ["image", "image_write", "image_resize", "truetype", "dxt"]
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
VARIANTS = ["-g", "-flto -fuse-ld=lld", "-g -flto=thin -fuse-ld=lld"]
PROGRAM = Path(__file__).with_suffix(".c")
REMARK = re.compile(r"(?:(.*): )?remark: (.*) \[-(Rpass[-a-z]*)=loopsplit\]")


def write_library(name: str, folder: Path) -> Path:
    source = folder / f"stb_{name}.c"
    macro = f"STB_{name.upper()}_IMPLEMENTATION"
    source.write_text(f"#include <string.h>\n#define {macro}\n#include <stb/stb_{name}.h>\n")
    return source


def summarise(remarks: list[str]) -> None:
    """Counts places in the source: a loop that is inlined twice counts once."""
    places: dict[str, set[str]] = {}
    for match in filter(None, map(REMARK.fullmatch, remarks)):
        place, message, kind = match.groups()
        reason = re.split("; |, inlined at", message)[0]
        gist = "test removed" if kind == "Rpass" else re.sub(r"\b\d+", "N", reason)
        places.setdefault(gist, set()).add(place)
    for gist, count in Counter({key: len(it) for key, it in places.items()}).most_common():
        print(f"{count:6} {gist}")


def processor_time(command: list[str | Path]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def time_compilation(source: Path, flags: list[str], rounds: int) -> None:
    arguments: list[str | Path] = [*flags, "-c", source, "-o", source.with_suffix(".o")]
    times = [[processor_time([it, *arguments]) for it in (CLANG, CC)] for _ in range(rounds)]
    clang, ours = map(min, zip(*times, strict=True))
    print(f"{' '.join(flags)}: clang {clang:.2f} s, loopsplit-cc {ours:.2f} s, {ours / clang:.2f}x")


def compare(sources: list[Path], flags: list[str], binary: Path) -> list[str]:
    build(CLANG, [*flags, *sources, PROGRAM], binary)
    expected = execute(binary, FONT)
    remarks = build(CC, [*flags, *sources, PROGRAM], binary)
    if execute(binary, FONT) != expected:
        raise Failure(f"{' '.join(flags)}: the output differs from clang's")
    print(f"{' '.join(flags)}: the same {len(expected)} bytes", flush=True)
    return [remark for remark in remarks if "/stb_" in remark]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flags", default="-O2")
    parser.add_argument("--time", type=int, metavar="ROUNDS", help="give the best processor time")
    parser.add_argument("--variant", action="append", help=f"more flags ({'; '.join(VARIANTS)})")
    options = parser.parse_args()
    flags = options.flags.split()
    with tempfile.TemporaryDirectory() as scratch:
        sources = [write_library(name, Path(scratch)) for name in LIBRARIES]
        if options.time:
            time_compilation(sources[0], flags, options.time)
        else:
            for more in options.variant or VARIANTS:
                compare(sources, [*flags, *more.split()], Path(scratch, "stb"))
            summarise(compare(sources, flags, Path(scratch, "stb")))


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(str(failure))
