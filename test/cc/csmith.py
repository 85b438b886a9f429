#!/usr/bin/env python3
"""Checks that csmith's programs print what clang's build prints.

Loops are split whatever it costs, since few of csmith's would pay.
A program is passed over unless clang's build succeeds within a second. Some never end, and C lets
a compiler turn those into a crash.
"""

import argparse
import contextlib
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

from common import CC, CLANG, Failure, build, run


def output_within(program: Path, seconds: int) -> bytes | None:
    try:
        done = subprocess.run(program, capture_output=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return None
    return done.stdout if done.returncode == 0 else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=300, help="programs to compare")
    parser.add_argument("--flags", default="-O2")
    options = parser.parse_args()
    source, binary = Path("random.c"), Path("./random")
    arguments = [*options.flags.split(), "-I/usr/include/csmith", source]

    compared = split = wrong = 0
    # csmith leaves a file in the working directory.
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        binary = binary.resolve()
        for seed in itertools.count(options.first):
            source.write_bytes(run(["csmith", "--seed", str(seed)]))
            build(CLANG, arguments, binary)
            if (expected := output_within(binary, 1)) is None:
                continue
            try:
                stock = binary.read_bytes()
                remarks = build(CC, ["-floopsplit-always", *arguments], binary)
                if any("[-Rpass=" in remark for remark in remarks):
                    split += 1
                elif binary.read_bytes() != stock:
                    raise Failure("nothing is split, but the program is not clang's")
                if output_within(binary, 30) != expected:
                    raise Failure("it prints something else")
            except Failure as failure:
                wrong += 1
                print(f"seed {seed}: {failure}", flush=True)
            compared += 1
            if compared == options.count:
                break
    print(f"{wrong} of {compared} wrong, up to seed {seed}; {split} had a loop split")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
