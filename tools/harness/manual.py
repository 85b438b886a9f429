"""Runs the examples of Markdown pages: python3 -m harness.manual SCRATCH [PAGE...]

docs/testing.md says which fenced blocks count, and what is checked.
"""

import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

from .toolchain import ROOT, TIME_LIMIT_S, Failure, built, run

BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?://|#|/\*) ([\w-]+\.\w+|Makefile)(?: \*/)?\n")
WHOLE_MODULE = re.compile(r"(\s*//.*\n)*\s*(func\.func|module)\b")
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)


def squeezed(text: str) -> list[str]:
    return ["".join(line.split()) for line in text.splitlines() if line.strip()]


def check_command(command: str, shown: str, folder: Path) -> None:
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        cwd=folder,
        env={**os.environ, "PLUGIN": str(built("libloopsplit.so"))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=TIME_LIMIT_S,
        check=False,
    )
    printed = done.stdout.decode(errors="replace")
    if done.returncode and "error" not in shown:
        raise Failure(f"`{command}` exits with {done.returncode}:\n{printed}")
    remaining = iter(squeezed(printed))
    for line in squeezed(shown):
        pattern = ".*".join(map(re.escape, line.split("...")))
        if line != "..." and not any(re.search(pattern, actual) for actual in remaining):
            raise Failure(f"`{command}` does not print `{line}` (spaces removed):\n{printed}")


def check_block(language: str, text: str, folder: Path) -> int:
    """Returns how many things it checked."""
    if name := FILE_NAME.match(text):
        (folder / name[1]).write_text(text)
    if language == "console":
        _, *parts = COMMAND.split(text)
        for command, shown in zip(parts[::2], parts[1::2], strict=True):
            check_command(command, shown, folder)
        return len(parts) // 2
    if language == "mlir" and WHOLE_MODULE.match(text) and "..." not in squeezed(text):
        run([built("loopsplit-opt")], text.encode())
        return 1
    return 0


def main(scratch: Path, pages: list[Path]) -> bool:
    shutil.rmtree(scratch, ignore_errors=True)
    passed = failed = 0
    for page in pages:
        folder, text = scratch / page.stem, page.read_text()
        folder.mkdir(parents=True)
        for name in ("docs", "lit", "test"):
            (folder / name).symlink_to(ROOT / name)
        for block in BLOCK.finditer(text):
            try:
                passed += check_block(block[2], textwrap.dedent(block[3]), folder)
            except Failure as failure:
                line = text.count("\n", 0, block.start()) + 1
                print(f"{page}:{line}: {failure}")
                failed += 1
    print(f"examples: {passed} right, {failed} wrong")
    return passed > 0 and failed == 0


if __name__ == "__main__":
    manual = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
    sys.exit(not main(Path(sys.argv[1]), [Path(word) for word in sys.argv[2:]] or manual))
