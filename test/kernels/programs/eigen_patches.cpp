/* Eigen's 3x3 patches of a padded image. */
// FLAGS: -isystem/usr/include/eigen3 -DNDEBUG
#include "eigen.h"

static Eigen::Tensor<float, 4> result;

void run(void) { result = tensor.extract_image_patches(3, 3); }

uint64_t checksum(void) { return hash32(0, result.data(), sizeof(float) * result.size()); }
