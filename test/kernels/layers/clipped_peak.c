/* The largest magnitude under a sliding window whose loop bounds are clipped to the image. */
#include "../kernel.h"

enum { SIDE = 96 };

volatile int side = SIDE, span = 3, step = 1, margin = 1;

static int16_t input[SIDE * SIDE];
static int32_t output[SIDE * SIDE];

NOINLINE void peaks(int32_t *restrict out, const int16_t *restrict in, int n, int k, int s, int pad)
{
    const int count = (n + 2 * pad - k) / s + 1;

    for (int y = 0; y < count; y++) {
        for (int x = 0; x < count; x++) {
            const int top = y * s - pad, left = x * s - pad;
            int peak = 0;
            for (int v = imax(0, -top); v < imin(k, n - top); v++)
                for (int u = imax(0, -left); u < imin(k, n - left); u++)
                    peak = imax(peak, __builtin_abs(in[(top + v) * n + left + u]));
            out[y * count + x] = peak;
        }
    }
}

void setup(void) { fill_i16(input, sizeof input); }

void run(void) { peaks(output, input, side, span, step, margin); }

uint64_t checksum(void)
{
    uint64_t h = hash32(0, output, sizeof output);
    for (int k = 1; k < 6; k++) {
        for (int n = k; n < 40; n += n + 1) {
            peaks(output, input, n, k, 1 + k % 2, k / 2);
            h = hash32(h, output, sizeof output);
        }
    }
    return h;
}
