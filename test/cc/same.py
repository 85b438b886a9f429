#!/usr/bin/env python3
"""Builds a C or C++ program with clang and with loopsplit-cc, and checks that both print the same.

Prints loopsplit's remarks and then the program's output, for FileCheck.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

from common import CC, CLANG, TARGETS, Failure, build, execute


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--on", choices=TARGETS, help="the target, which runs under qemu")
    options, arguments = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch, "program")
        build(
            CLANG,
            [it for it in arguments if not re.match("-f(no-)?loopsplit", it)],
            program,
            options.on,
        )
        expected = execute(program, target=options.on)
        remarks = build(CC, arguments, program, options.on)
        if (output := execute(program, target=options.on)) != expected:
            raise Failure(f"clang's build prints\n{expected.decode()}but ours\n{output.decode()}")
    print(*remarks, output.decode(), sep="\n")


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(str(failure))
