"""Copies a bytecode file whose only dialect version is 1, with 2 in its place."""

import sys
from pathlib import Path

# Section 7 holds a dialect's version. MLIR writes a small number n as 2n + 1: here a length of 1,
# and then the version.
ONE, TWO = b"\x07\x03\x03", b"\x07\x03\x05"

source, copy = map(Path, sys.argv[1:])
copy.write_bytes(source.read_bytes().replace(ONE, TWO, 1))
