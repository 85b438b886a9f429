#!/usr/bin/env python3
"""Checks that each benchmark kernel gives clang's checksum on each target, under qemu.

A kernel must also be split, or have a remark that says why it is not.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from common import CC, CLANG, ROOT, TARGETS, Failure, build, execute


def check(kernel: Path, driver: Path, flags: list[str], target: str) -> list[str]:
    """The reasons why the kernel is not split."""
    binary, arguments = driver.with_name("kernel"), [*flags, str(kernel), str(driver)]
    build(CLANG, arguments, binary, target)
    expected = execute(binary, "check", target=target)
    remarks = build(CC, arguments, binary, target)
    if execute(binary, "check", target=target) != expected:
        raise Failure("the checksum differs")
    if any("[-Rpass=" in remark for remark in remarks):
        return []
    reasons = {remark.partition("remark: ")[2] for remark in remarks if "-missed=" in remark}
    if not reasons:
        raise Failure("nothing is split, and no remark says why")
    return sorted(reasons)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flags", default="-O3")
    parser.add_argument("--target", choices=TARGETS, action="append")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "test/kernels")
    options = parser.parse_args()
    kernels = [it for it in sorted(options.folder.glob("*/*.c")) if it.suffixes == [".c"]]
    if not kernels:
        parser.error(f"no kernels in {options.folder}")
    flags, failed = options.flags.split(), False
    with tempfile.TemporaryDirectory() as scratch:
        for target in options.target or TARGETS:
            driver, right, split = Path(scratch, "driver.o"), 0, 0
            build(CLANG, [*flags, "-c", options.folder / "driver.c"], driver, target)
            for kernel in kernels:
                try:
                    reasons = check(kernel, driver, flags, target)
                    right, split = right + 1, split + (not reasons)
                except Failure as failure:
                    failed, reasons = True, [f"FAILED: {failure}"]
                for reason in reasons:
                    print(f"  {kernel.stem}: {reason}")
            print(f"{target}: {right} of {len(kernels)} right, {split} split", flush=True)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
