// A stencil over std::vector, with std::min and lambdas, is split in a function with clean-ups.
// RUN: clang++ -O2 %s -o %t.clang && %t.clang > %t.expected
// RUN: loopsplit-c++ -O2 -Rpass=loopsplit %s -o %t 2>&1 | FileCheck %s
// RUN: %t | diff - %t.expected
// RUN: clang++ -fpass-plugin=%library -O2 -Rpass=loopsplit %s -o %t 2>&1 | FileCheck %s
// RUN: %t | diff - %t.expected

#include <algorithm>
#include <cstdio>
#include <vector>

[[gnu::noinline]] std::vector<int> blur(const std::vector<int> &in, int n) {
  std::vector<int> copy = in, out(n);
  // CHECK: remark: {{.*}}inlined at {{.*}}stencil.cpp:{{.*}} [-Rpass=loopsplit]
  auto at = [&](int i) { return copy[std::min(std::max(i, 0), n - 1)]; };
  for (int i = 0; i < n; i++)
    out[i] = at(i - 1) + 2 * at(i) + at(i + 1);
  return out;
}

int main() {
  for (int n : {0, 1, 2, 3, 17, 500}) {
    std::vector<int> in(n);
    std::generate(in.begin(), in.end(), [i = 0]() mutable { return ++i * 37 % 101; });
    for (int value : blur(in, n))
      std::printf("%d\n", value);
  }
}
