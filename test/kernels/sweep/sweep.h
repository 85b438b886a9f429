/* What the kernels of the sweep share: a size that is known only at run time, and two arrays. */
#include "../kernel.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST = 1024 };

static int size;
static float input[LARGEST * LARGEST], output[LARGEST * LARGEST];

void setup(void)
{
    const char *wanted = getenv("KERNEL_SIZE");
    size = iclamp(wanted ? atoi(wanted) : LARGEST, 1, LARGEST);
    /* A masked access is very slow if its idle lanes lie in a page that was never touched. */
    memset(input, 1, sizeof input);
    memset(output, 1, sizeof output);
    fill_f32(input, sizeof(float) * size * size);
}

uint64_t checksum(void) { return hash32(0, output, sizeof(float) * size * size); }
