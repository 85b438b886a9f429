"""Moves each cut by one in each direction, and counts what --interval-verify makes of the facts.

    moved_cuts.py FILE...

A refuted fact has been evaluated at its counterexample. One that is proved is put to the program's
own inputs with check=true, and must pass. An unknown one counts as false and missed.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from harness.execution import execute
from harness.toolchain import built, run

FACT = re.compile(r"(%\w+) = interval.piecewise .*\[(.*)\].* : (?:\w+, )?(\w+)(?: for .*)?$")
LEAST_REFUTED = 0.9


def mutants(line):
    """The lines that stand for a fact when one of its cuts is moved."""
    if not (fact := FACT.search(line)):
        return
    pieces = fact[2].split(", ")
    for at in range(1, len(pieces), 2):
        for by in (-1, 1):
            name = f"{fact[1].replace('%', '%cut')}_{at}_{by + 1}"
            moved = ", ".join([*pieces[:at], name, *pieces[at + 1 :]])
            yield (
                f"{name}_by = arith.constant {by} : {fact[3]} "
                f"{name} = arith.addi {pieces[at]}, {name}_by : {fact[3]} "
                + line.replace(f"[{fact[2]}]", f"[{moved}]")
            )


def verdicts(lines, changes):
    """Verifies all changed facts at once, each on a line of its own after the module's line."""
    text, numbers = [], []
    for at, line in enumerate(lines):
        text.append(line)
        for changed in (changed for where, changed in changes if where == at):
            text.append(re.sub(r"%\w+(?= = interval)", f"%moved{len(text)}", changed))
            numbers.append(len(text))
    command = [built("loopsplit-opt"), "--interval-verify", "--remarks-filter=loopsplit"]
    done = subprocess.run(
        command, input="\n".join(text), capture_output=True, text=True, check=False
    )
    said = dict(re.findall(r":(\d+):\d+: .*the fact (?:is )?(holds|false|unknown)", done.stderr))
    return [said[str(number)] for number in numbers]


def main(files):
    tally = Counter()
    for file in files:
        lines = (
            run([built("loopsplit-opt"), "--interval-partition"], file.read_bytes())
            .decode()
            .splitlines()
        )
        changes = [(at, changed) for at, line in enumerate(lines) for changed in mutants(line)]
        for (at, changed), verdict in zip(changes, verdicts(lines, changes), strict=True):
            tally[verdict] += 1
            if verdict == "holds":
                program = "\n".join([*lines[:at], changed, *lines[at + 1 :]]).encode()
                checked = run([built("loopsplit-opt"), "--interval-lower=check=true"], program)
                if execute(checked) != execute(file.read_bytes()):
                    sys.exit(f"{file}: a proved fact changes the result: {changed}")
    print(f"refuted {tally['false']}, unknown {tally['unknown']}, still true {tally['holds']}")
    if tally["false"] < max(1, LEAST_REFUTED * (tally["false"] + tally["unknown"])):
        sys.exit("too few are refuted")


if __name__ == "__main__":
    main([Path(word) for word in sys.argv[1:]])
