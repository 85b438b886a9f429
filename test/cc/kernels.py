#!/usr/bin/env python3
"""Checks that each benchmark kernel gives clang's checksum on each target, under qemu.

A kernel must also be split, or have a remark that says why it is not.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from common import CC, CLANG, TARGETS, Failure, add_kernels_argument, build, execute

from harness.benchmark.kernels import SOURCES, Kernel, chosen_kernels


def check(kernel: Kernel, driver: Path, flags: list[str], target: str | None) -> list[str]:
    """The reasons why the kernel is not split."""
    binary = driver.with_name("kernel")
    arguments = [*kernel.flags, *flags, str(kernel.path), str(driver), "-lstdc++"]
    build(CLANG, arguments, binary, target)
    expected = execute(binary, "check", target=target)
    remarks = build(CC, arguments, binary, target)
    if execute(binary, "check", target=target) != expected:
        raise Failure("the checksum differs")
    if any("[-Rpass=" in remark for remark in remarks):
        return []
    reasons = {remark.partition("remark: ")[2] for remark in remarks if "-missed=" in remark}
    if not remarks:
        raise Failure("nothing is split, and no remark says why")
    return sorted(reasons) or ["no test is on an index"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flags", default="-O3")
    parser.add_argument("--target", choices=["native", *TARGETS], action="append")
    add_kernels_argument(parser)
    options = parser.parse_args()
    flags, failed = options.flags.split(), False
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.target or TARGETS:
            target = None if name == "native" else name
            kernels = [
                it for it in chosen_kernels(options.kernels) if not (target and it.is_threaded)
            ]
            driver, right, split = Path(scratch, "driver.o"), 0, 0
            build(CLANG, ["-O2", "-c", SOURCES / "driver.c"], driver, target)
            for kernel in kernels:
                try:
                    reasons = check(kernel, driver, flags, target)
                    right, split = right + 1, split + (not reasons)
                except Failure as failure:
                    failed, reasons = True, [f"FAILED: {failure}"]
                for reason in reasons:
                    print(f"  {kernel.name}: {reason}")
            print(f"{name}: {right} of {len(kernels)} right, {split} split", flush=True)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
