/* A mean over a window that is clipped twice: to a frame, which gives its divisor, and then to the
 * image inside the frame. */
#include "../kernel.h"

enum { SIDE = 96 };

volatile int side = SIDE, span = 3, step = 1, margin = 1;

static float input[SIDE * SIDE], output[SIDE * SIDE];

NOINLINE void means(float *restrict out, const float *restrict in, int n, int k, int s, int frame)
{
    const int count = (n + 2 * frame - k) / s + 1;

    for (int y = 0; y < count; y++) {
        const int top = y * s - frame, bottom = imin(top + k, n + frame);
        for (int x = 0; x < count; x++) {
            const int left = x * s - frame, right = imin(left + k, n + frame);
            float sum = 0;
            for (int v = imax(top, 0); v < imin(bottom, n); v++)
                for (int u = imax(left, 0); u < imin(right, n); u++)
                    sum += in[v * n + u];
            out[y * count + x] = sum / (float)((bottom - top) * (right - left));
        }
    }
}

void setup(void) { fill_f32(input, sizeof input); }

void run(void) { means(output, input, side, span, step, margin); }

uint64_t checksum(void)
{
    uint64_t h = hash32(0, output, sizeof output);
    for (int k = 1; k < 6; k++) {
        for (int n = k; n < 40; n += n + 1) {
            means(output, input, n, k, 1 + k % 2, k / 2);
            h = hash32(h, output, sizeof output);
        }
    }
    return h;
}
