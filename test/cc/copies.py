#!/usr/bin/env python3
"""Looks at each kernel just before and just after the pass, and checks three promises.

- A copied instruction keeps its flags, its attributes and its metadata.
- Where a remark says that a test is removed, the kernel's own input takes the split path.
  If only the break-even guard stands in the way, that is reported, and is no failure.
- If the budget lets nothing be split, the object is clang's, byte for byte.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from common import CC, CLANG, PLUGIN, Failure, add_kernels_argument, build, execute, run

from harness.benchmark.kernels import SOURCES, Kernel, chosen_kernels
from harness.toolchain import llvm

INSTRUCTION = re.compile(r'  (?:%(?:[\w.$-]+|"[^"]*") = )?([a-z].*)')
ATTACHMENT = re.compile(r", !([\w.]+) !(\d+)")
NODE = re.compile(r"^!(\d+) = (.*)", re.MULTILINE)
# Only cloning can make these, so each must have an original.
OPAQUE = re.compile(r"(load|store|atomicrmw|cmpxchg|invoke|(tail )?call(?!.*@llvm\.))\b")
FLAG = re.compile(
    r"\b(?:n[su]w|nusw|inbounds|exact|disjoint|nneg|samesign|volatile|atomic|tail|align \d+"
    r"|fast|nnan|ninf|nsz|arcp|contract|afn|reassoc|noundef|nonnull|signext|zeroext)\b|#\d+"
)
# Each copy gets nodes of its own for these.
RENEWED = {"alias.scope", "noalias", "llvm.loop", "llvm.access.group", "DIAssignID"}
TERMINATOR = re.compile(r"(br|switch|invoke|ret)\b")
LOCATION = re.compile(
    r"^!(\d+) = (?:distinct )?!DILocation\(line: (\d+), column: (\d+)", re.MULTILINE
)
REMOVED = re.compile(r"^\S+:(\d+):(\d+): remark: .*\n", re.MULTILINE)
# A switch, an invoke and a landing pad are printed on several lines.
CONTINUATION = re.compile(r"\n(?:    +(?!#dbg| )|  (?=\]))")
# A removed test may still run on the borders, but at most this share of the times.
MOST_LEFT = 0.7

# A line and a column.
Place = tuple[str, str]

# The place of an instruction, and its opcode.
Step = tuple[Place, str]
# A module before and after the pass.
Stage = tuple[str, str]


def instructions(module: str) -> Iterator[str]:
    return (found[1] for found in map(INSTRUCTION.fullmatch, module.splitlines()) if found)


def opt(module: str, *flags: str) -> str:
    printed = run([llvm("opt"), f"--load-pass-plugin={PLUGIN}", "-S", *flags], module.encode())
    return CONTINUATION.sub(" ", printed.decode())


def optimised(module: str) -> str:
    """What stock LLVM makes of a module, without the plugin."""
    return CONTINUATION.sub(" ", run([llvm("opt"), "-O3", "-S"], module.encode()).decode())


def watch(kernel: Kernel, flags: list[str]) -> tuple[list[Stage], set[Place]]:
    """Each change that the pass makes in clang's pipeline, and the tests that it says are gone."""
    command: list[str | Path] = [CC, *kernel.flags, *flags]
    command += ["-w", "-Rpass=loopsplit", "-fno-caret-diagnostics", "-fno-discard-value-names"]
    command += ["-gline-tables-only", "-c", "-emit-llvm", kernel.path, "-o", "/dev/null"]
    for option in ("changed=quiet", "before-changed", "module-scope"):
        command += ["-mllvm", f"-print-{option}"]
    command += ["-mllvm", "-filter-passes=loopsplit"]
    said = subprocess.run(command, capture_output=True, text=True, check=False)
    if said.returncode:
        raise Failure(said.stderr[-1000:])
    dumps = CONTINUATION.sub(" ", REMOVED.sub("", said.stderr))
    modules = re.split(r"^\*\*\* IR Dump .*\n", dumps, flags=re.MULTILINE)
    return list(zip(modules[1::2], modules[2::2], strict=True)), set(REMOVED.findall(said.stderr))


def with_origins(module: str) -> str:
    """Gives each instruction a number, as metadata that nothing else knows."""
    lines = [
        f"{line}, !origin !{{i32 {number}}}" if INSTRUCTION.fullmatch(line) else line
        for number, line in enumerate(module.splitlines())
    ]
    return "\n".join(lines)


def marks(module: str) -> Iterator[tuple[str | None, str, set[str]]]:
    """Each instruction's origin, its text, and its flags and metadata, free of their numbering."""
    nodes = dict(NODE.findall(module))
    groups = dict(re.findall(r"^attributes (#\d+) = (.*)", module, re.MULTILINE))

    def spelled(number: str, depth: int = 2) -> str:
        inner = (lambda it: spelled(it[1], depth - 1)) if depth else (lambda _: "!")
        return re.sub(r"!(\d+)", inner, nodes[number])

    for text in instructions(module):
        attached = dict(ATTACHMENT.findall(text))
        origin = attached.pop("origin", None)
        found = {groups.get(flag, flag) for flag in FLAG.findall(text)}
        found |= {it if it in RENEWED else f"{it} {spelled(n)}" for it, n in attached.items()}
        yield origin and nodes[origin], text, found


def check_copies(before: str) -> int:
    """Returns how many instructions beyond the originals were compared."""
    tagged = opt(with_origins(before))
    originals = {origin: found for origin, _, found in marks(tagged)}
    loads = [found for _, text, found in marks(tagged) if text.startswith("load")]
    copies: Counter[str] = Counter()
    for origin, text, found in marks(opt(tagged, "-passes=loopsplit")):
        if origin is None:
            # A load that moves before its nest loses the metadata that might not hold there, and
            # so its origin. It must still have the flags of an original.
            is_early = text.startswith("load") and any(found <= load for load in loads)
            if OPAQUE.match(text) and not is_early:
                raise Failure(f"`{text}` is no copy of an original")
        elif lost := originals[origin] - found:
            raise Failure(f"`{text}` has lost {', '.join(sorted(lost))}")
        else:
            copies[origin] += 1
    return copies.total() - len(copies)


def executions(module: str, kernel: Kernel, folder: Path) -> Counter[Step]:
    """The instructions that one run of the kernel executes."""
    places = {number: (line, column) for number, line, column in LOCATION.findall(module)}
    lines, blocks = list[str](), [list[Step]()]
    for line in module.splitlines():
        if found := INSTRUCTION.fullmatch(line):
            if place := places.get(dict(ATTACHMENT.findall(line)).get("dbg", "")):
                blocks[-1].append((place, found[1].split()[0]))
            if TERMINATOR.match(found[1]):
                lines.append(f"  call void @enter_block(i32 {len(blocks) - 1})")
                blocks.append([])
        lines.append(line)
    source, program = folder / "counted.ll", folder / "counted"
    source.write_text("\n".join([*lines, "declare void @enter_block(i32)"]))
    threads = ["-fopenmp"] * kernel.is_threaded
    build(CLANG, [source, folder / "driver.o", folder / "blocks.o", "-lstdc++", *threads], program)
    counts: Counter[Step] = Counter()
    for block, times in map(bytes.split, execute(program, "run", "1").splitlines()):
        for step in blocks[int(block)]:
            counts[step] += int(times)
    return counts


def takes_split_path(
    kernel: Kernel, stages: list[Stage], removed: set[Place], folder: Path
) -> bool:
    for before, after in stages:
        old, new = (executions(module, kernel, folder) for module in (before, after))
        tests = [step for step in old if step[0] in removed]
        if all(new[step] == old[step] for step in tests):
            continue
        if any(new[step] < MOST_LEFT * old[step] for step in tests):
            return True
        # New loops may take the place of a test, and runs may remove only state that jumps. Both
        # show in the work that LLVM then saves.
        old, new = (executions(optimised(it), kernel, folder) for it in (before, after))
        if new.total() < MOST_LEFT * old.total():
            return True
    return False


def is_left_alone(kernel: Kernel, flags: list[str], folder: Path) -> bool:
    """Whether a budget of 1 splits nothing. The pass still reads and plans each nest."""
    arguments: list[str | Path] = [*kernel.flags, *flags, "-g", "-c", kernel.path]
    remarks = build(CC, ["-floopsplit-max-growth=1", *arguments], folder / "ours.o")
    if any("[-Rpass=" in remark for remark in remarks):
        return False
    build(CLANG, arguments, folder / "clang.o")
    if (folder / "ours.o").read_bytes() != (folder / "clang.o").read_bytes():
        raise Failure("nothing is split, but the object is not clang's")
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flags", default="-O3 -march=native")
    add_kernels_argument(parser)
    options = parser.parse_args()
    split = copies = identical = failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for source in (SOURCES / "driver.c", Path(__file__).with_name("blocks.c")):
            build(CLANG, ["-O1", "-c", source], folder / f"{source.stem}.o")
        for kernel in chosen_kernels(options.kernels):
            try:
                stages, removed = watch(kernel, options.flags.split())
                split += bool(removed)
                identical += is_left_alone(kernel, options.flags.split(), folder)
                copies += sum(check_copies(before) for before, _ in stages)
                # The small kernels are nearly all border, and are meant to run as they were.
                is_long = kernel.set != "small"
                if removed and is_long and not takes_split_path(kernel, stages, removed, folder):
                    forced = [*options.flags.split(), "-floopsplit-always"]
                    if not takes_split_path(kernel, *watch(kernel, forced), folder):
                        raise Failure("every test that is reported as removed still runs")
                    print(f"{kernel.name}: its input is below the break-even")
            except Failure as failure:
                failed += 1
                print(f"{kernel.name}: {failure}", flush=True)
    print(f"{split} kernels split, {copies} copied instructions, {identical} objects the same")
    print(f"{failed} failed")
    return 1 if failed or not copies else 0


if __name__ == "__main__":
    sys.exit(main())
