"""Where the tools are, and how to run one."""

import hashlib
import os
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LLVM = Path(os.environ.get("MLIR_SYS_220_PREFIX", "/usr/lib/llvm-22"))
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
TIME_LIMIT_S = 600

Command = Sequence[str | Path]


class Failure(Exception):
    """A tool failed, or a result is not what it must be."""


def llvm(tool: str) -> Path:
    return LLVM / "bin" / tool


def built(name: str) -> Path:
    """One of our binaries, from the profile that LOOPSPLIT_PROFILE names."""
    return TARGET / os.environ.get("LOOPSPLIT_PROFILE", "release") / name


def run(command: Command, stdin: bytes = b"", *, status: int = 0) -> bytes:
    """The standard output of a command, which must exit with `status`."""
    spelled = shlex.join(map(str, command))
    try:
        done = subprocess.run(
            command, input=stdin, capture_output=True, timeout=TIME_LIMIT_S, check=False
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failure(f"{spelled}: {error}") from error
    if done.returncode != status:
        errors = done.stderr.decode(errors="replace").rstrip()
        raise Failure(f"{spelled}: exit status {done.returncode}, not {status}\n{errors}")
    return done.stdout


def run_stock(command: Command, stdin: bytes, *, status: int = 0) -> bytes:
    """`run`, for a tool of LLVM's whose output follows from its flags and its standard input.

    If LOOPSPLIT_CACHE names a folder, a run that was made before is not made again.
    """
    if not (folder := os.environ.get("LOOPSPLIT_CACHE")):
        return run(command, stdin, status=status)
    key = repr((command, status, llvm("mlir-opt").stat().st_mtime)).encode() + stdin
    path = Path(folder, hashlib.sha256(key).hexdigest())
    if not path.exists():
        partial = path.with_suffix(f".{os.getpid()}")
        partial.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(run(command, stdin, status=status))
        partial.replace(path)
    return path.read_bytes()
