/* One level of the 5/3 wavelet transform along each row, with the row mirrored at its ends. */
#include "../kernel.h"

enum { ROWS = 64, LENGTH = 512 };

volatile int row_count = ROWS;
volatile size_t length = LENGTH;

static float signal[ROWS * LENGTH], smooth[ROWS * LENGTH / 2], detail[ROWS * LENGTH / 2];

static inline ptrdiff_t mirror(ptrdiff_t i, ptrdiff_t n)
{
    return i < 0 ? -i : i >= n ? 2 * (n - 1) - i : i;
}

NOINLINE void wavelet(float *restrict low, float *restrict high, const float *restrict in, int rows,
                      size_t n)
{
    size_t half = n / 2;
    for (int r = 0; r < rows; r++, in += n, low += half, high += half) {
        for (size_t k = 0; k < half; k++) {
            float x[5];
            for (int t = 0; t < 5; t++)
                x[t] = in[mirror((ptrdiff_t)(2 * k) + t - 2, (ptrdiff_t)n)];
            low[k] = 0.75f * x[2] + 0.25f * (x[1] + x[3]) - 0.125f * (x[0] + x[4]);
            high[k] = x[3] - 0.5f * (x[2] + x[4]);
        }
    }
}

void setup(void) { fill_f32(signal, sizeof signal); }

void run(void) { wavelet(smooth, detail, signal, row_count, length); }

uint64_t checksum(void) { return hash32(hash32(0, smooth, sizeof smooth), detail, sizeof detail); }
