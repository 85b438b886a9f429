#!/usr/bin/env bash
# Installs the last commit in each of the three ways, and uses the result away from any checkout.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
llvm=${MLIR_SYS_220_PREFIX:-/usr/lib/llvm-22}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The three builds share their dependencies.
export CARGO_TARGET_DIR=$scratch/target
cargo_install() {
  MLIR_SYS_220_PREFIX=$llvm TABLEGEN_220_PREFIX=$llvm MLIR_SYS_LINK_SHARED=1 \
    cargo install --quiet --locked "$@"
}

git clone --quiet "$root" clone
clone/tools/install --prefix "by script"
(cd clone && cargo package --quiet --no-verify --locked)
tar -xzf target/package/loopsplit-*.crate
cargo_install --path loopsplit-*/ --root "from archive"
cargo_install --git "file://$scratch/clone" loopsplit --root "from git"
cp -r clone/docs/examples/convolution.mlir clone/test/kernels clone/lit/cc/stencil.cpp .
rm -rf clone target loopsplit-*

# splits OPT-COMMAND...
splits() {
  "$root/tools/compare" convolution.mlir --tests-left=10 --opt="$(printf '%q ' "$@")" \
    --pass-pipeline='builtin.module(loopsplit)'
}

"$llvm/bin/clang" -O2 kernels/driver.c kernels/further/envelope.c -o expected
"$llvm/bin/clang++" -O2 stencil.cpp -o expected++
for prefix in "by script" "from archive" "from git"; do
  echo "==> $prefix"
  "$prefix/bin/loopsplit-opt" --version
  splits "$prefix/bin/loopsplit-opt"
  "$prefix/bin/loopsplit-cc" -O2 -Rpass=loopsplit kernels/driver.c kernels/further/envelope.c \
    -o actual 2>remarks
  grep -m1 'envelope\.c.*remark' remarks
  cmp <(./expected check) <(./actual check)
  [[ $prefix == "by script" ]] || ln -s loopsplit-cc "$prefix/bin/loopsplit-c++"
  "$prefix/bin/loopsplit-c++" -O2 -Rpass=loopsplit stencil.cpp -o actual 2>remarks
  grep -m1 'remark' remarks
  cmp <(./expected++) <(./actual)
done
echo "==> plugin"
splits "$llvm/bin/mlir-opt" --load-{dialect,pass}-plugin="$scratch/by script/lib/libloopsplit.so"
"$llvm/bin/clang++" -O2 -fpass-plugin="$scratch/by script/lib/libloopsplit.so" -Rpass=loopsplit \
  -c stencil.cpp 2>remarks
grep -m1 'remark' remarks
echo "4 passed, 0 failed"
