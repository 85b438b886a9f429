/* What the kernels from CImg share: a picture of run-time size, and the checksum of the result. */
#include "../kernel.h"

#define cimg_display 0
#define cimg_verbosity 0
#include <CImg.h>

using Picture = cimg_library::CImg<float>;

static volatile int width = 320, height = 120;
static Picture picture, result;

void setup(void)
{
    picture.assign(width, height, 1, 1);
    fill_f32(picture.data(), sizeof(float) * picture.size());
}

uint64_t checksum(void) { return hash32(0, result.data(), sizeof(float) * result.size()); }
