/* Eigen's padding of a tensor. */
// FLAGS: -isystem/usr/include/eigen3 -DNDEBUG
#include "eigen.h"

static Eigen::Tensor<float, 3> result;

void run(void) { result = tensor.pad(Eigen::array<std::pair<int, int>, 3>{{{2, 2}, {2, 2}, {0, 0}}}); }

uint64_t checksum(void) { return hash32(0, result.data(), sizeof(float) * result.size()); }
