/* A 3x3 window, clamped to a square. */
#include "sweep.h"

NOINLINE void box(float *restrict out, const float *restrict in, int n)
{
    for (int y = 0; y < n; y++)
        for (int x = 0; x < n; x++) {
            float sum = 0;
            for (int dy = -1; dy <= 1; dy++)
                for (int dx = -1; dx <= 1; dx++)
                    sum += in[iclamp(y + dy, 0, n - 1) * n + iclamp(x + dx, 0, n - 1)];
            out[y * n + x] = sum;
        }
}

void run(void) { box(output, input, size); }
