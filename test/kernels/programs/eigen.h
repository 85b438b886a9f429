/* What the kernels from Eigen share: a tensor of run-time size. */
#include "../kernel.h"

#include <unsupported/Eigen/CXX11/Tensor>

static volatile int width = 160, height = 100;
static Eigen::Tensor<float, 3> tensor;

void setup(void)
{
    tensor.resize(width, height, 3);
    fill_f32(tensor.data(), sizeof(float) * tensor.size());
}
