/* A disc in a square, with a float test. */
#include "sweep.h"

NOINLINE void vignette(float *out, const float *in, int n, float radius)
{
    for (int y = 0; y < n; y++)
        for (int x = 0; x < n; x++) {
            float dx = x - radius, dy = y - radius;
            if (dx * dx + dy * dy < radius * radius)
                out[y * n + x] = 2 * in[y * n + x];
        }
}

void run(void) { vignette(output, input, size, size * 0.5f); }
