// The interior of a loop over at() has no check and is vectorised. It throws where it did.
// RUN: %root/test/cc/same.py -O2 %s -lstdc++ | FileCheck %s
// RUN: clang++ -O2 -Rpass=loop-vectorize -DKERNEL_ONLY -c %s -o %t.o 2>&1 | count 0
// RUN: loopsplit-c++ -O2 -Rpass=loop-vectorize -DKERNEL_ONLY -c %s -o %t.o 2>&1 | grep 'vectorized loop'

#include <cstdio>
#include <stdexcept>
#include <vector>

[[gnu::noinline]] void slopes(std::vector<float> &out, const std::vector<float> &in, size_t n) {
  for (size_t i = 0; i < n; i++) {
    out.at(i) = in.at(i);
    if (i + 1 < n)
      out.at(i) = in.at(i + 1) - in.at(i);
    else
      out.at(i) = 1;
  }
}

#ifndef KERNEL_ONLY
// CHECK: [-Rpass=loopsplit]
// CHECK: wrote 400
// CHECK: (which is 250) >= this->size() (which is 250)
// CHECK: wrote 250
// CHECK: (which is 131) >= this->size() (which is 131)
// CHECK: wrote 261
int main() {
  for (auto [room, available] : {std::pair{400, 400}, {250, 400}, {400, 131}}) {
    std::vector<float> out(room), in(available);
    for (int i = 0; i < available; i++)
      in[i] = i + 1;
    try {
      slopes(out, in, 400);
    } catch (const std::out_of_range &error) {
      std::puts(error.what());
    }
    float written = 0;
    for (float slope : out)
      written += slope;
    std::printf("wrote %g\n", written);
  }
}
#endif
