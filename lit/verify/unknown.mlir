// A fact that is neither proved nor refuted gets a remark with the reason, and is no error.
// RUN: loopsplit-opt %s --interval-verify --remarks-filter=loopsplit -o /dev/null 2>&1 | FileCheck %s
// RUN: loopsplit-opt %s --interval-verify=budget=1 --remarks-filter=loopsplit -o /dev/null 2>&1 \
// RUN:   | FileCheck %s --check-prefix=BUDGET
// RUN: not loopsplit-opt %s --interval-verify=budget=0 2>&1 | FileCheck %s --check-prefix=ZERO
// DEFINE: %{without-z3} = bash -c 'opt=$(command -v loopsplit-opt); PATH=/none; exec "$opt" "$@"' opt
// RUN: not %{without-z3} %s --interval-verify 2>&1 | FileCheck %s --check-prefix=NO-Z3
// RUN: %{without-z3} %s --loopsplit -o /dev/null

// BUDGET: no proof and no counterexample is within the budget
// ZERO: error: interval-verify: budget must be at least 1
// NO-Z3: error: interval-verify: cannot find z3; on Debian, `apt install z3` provides it

func.func private @is_early(index) -> i1

func.func @facts(%n: index, %mask: vector<[4]xi1>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  scf.for %i = %c0 to %n step %c1 {
    %early = func.call @is_early(%i) : (index) -> i1
    // CHECK: :[[#@LINE+1]]:{{.*}}unknown: it depends on the result of func.call, which queries do not compute
    %a = interval.piecewise %early along %i [true, %c1, false] : index
    // CHECK: :[[#@LINE+1]]:{{.*}}unknown: it is about a type that queries do not have
    %b = interval.piecewise %mask along %i [true] : index for vector<[4]xi1>
    %first = arith.cmpi eq, %i, %c0 : index
    // CHECK: :[[#@LINE+1]]:{{.*}}the fact holds
    %c = interval.piecewise %first along %i [true, %c1, false] : index
  }
  return
}
// CHECK: proved 1 of 3 facts on integers
