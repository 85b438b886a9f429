/* The lower triangle of a square. */
#include "sweep.h"

NOINLINE void mask(float *out, const float *in, int n)
{
    for (int y = 0; y < n; y++)
        for (int x = 0; x < n; x++)
            out[y * n + x] = x <= y ? 0.5f * in[y * n + x] : -1e9f;
}

void run(void) { mask(output, input, size); }
