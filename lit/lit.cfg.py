"""The lit suite. `tools/lit` builds the tools and runs it; docs/testing.md describes it."""

import os
import shlex
import sys
from pathlib import Path

import lit.formats

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tools"))
from harness.toolchain import LLVM, ROOT, TARGET, built

profile = os.environ.setdefault("LOOPSPLIT_PROFILE", "debug")
if not built("loopsplit-opt").exists():
    lit_config.fatal(f"{built('loopsplit-opt')} is not built: use tools/lit")

config.name = "loopsplit"
config.test_format = lit.formats.ShTest()
config.suffixes = [".mlir", ".c", ".cpp", ".ll", ".test"]
config.excludes = ["Inputs"]
quick = "quick" in lit_config.params
if quick:
    # These run a C compiler, an emulator or very large inputs.
    config.excludes += ["cc", "docs", "faults", "limits", "llvm", "raise", "random"]
    config.excludes += ["targets", "tools", "versions"]
    # These run many programs, or z3.
    config.excludes += ["cases", "released", "verify"]
    config.environment["LOOPSPLIT_CACHE"] = str(TARGET / "lit-cache")
config.recursiveExpansionLimit = 4
config.test_source_root = str(ROOT / "lit")
config.test_exec_root = str(TARGET / "lit")
config.environment.update(
    PATH=os.pathsep.join([str(TARGET / profile), str(LLVM / "bin"), os.environ["PATH"]]),
    CARGO_TARGET_DIR=str(TARGET),
    LOOPSPLIT_PROFILE=profile,
    PYTHONPATH=str(ROOT / "tools"),
    MLIR_SYS_220_PREFIX=str(LLVM),
)
# rustup finds its toolchain through these.
for name in {"HOME", "CARGO_HOME", "RUSTUP_HOME"} & os.environ.keys():
    config.environment[name] = os.environ[name]


def quoted(path):
    return shlex.quote(str(path))


library = quoted(built("libloopsplit.so"))
plugin = f"--load-dialect-plugin={library} --load-pass-plugin={library}"
other_ways = [
    "--loopsplit=check=true",
    "--loopsplit=strategy=boxes",
    "--loopsplit=target=x86_64-linux-gnu",
    "--loopsplit=target=x86_64-linux-gnu:znver4",
]
config.substitutions += [
    ("%thorough", "true" if quick else ""),
    ("%other-ways", " --or ".join(other_ways)),
    ("%compare", quoted(ROOT / "tools/compare")),
    (
        "%staged",
        "--interval-partition --then --cse --canonicalize --emit-bytecode --then --interval-lower",
    ),
    ("%through-plugin", f"--opt=mlir-opt {plugin} --pass-pipeline='builtin.module(loopsplit)'"),
    ("%plugin", plugin),
    ("%library", library),
    ("%root", quoted(ROOT)),
    ("%runtime", quoted(LLVM / "lib/libmlir_c_runner_utils.so")),
]
