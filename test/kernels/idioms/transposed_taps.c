/* A transposed convolution of stride 2; the tests of parity and range should go. */
#include "../kernel.h"

enum { INPUTS = 2000 };

volatile int inputs = INPUTS;

static int32_t coarse[INPUTS], fine[2 * INPUTS + 2], weights[4];

static ALWAYS_INLINE int32_t output_at(const int32_t *in, int n, const int32_t *w, int x)
{
    int32_t sum = 0;
    for (int k = 0; k < 4; k++)
        if (x - k >= 0 && (x - k) % 2 == 0 && (x - k) / 2 < n)
            sum += w[k] * in[(x - k) / 2];
    return sum;
}

NOINLINE void upsample(int32_t *restrict out, const int32_t *in, int n, const int32_t *w)
{
    int x = 0;
    for (; x < 2 * n + 2; x++)
        out[x] = output_at(in, n, w, x);
}

void setup(void)
{
    fill_i32(coarse, sizeof coarse, -9999, 9999);
    fill_i32(weights, sizeof weights, -99, 99);
}

void run(void) { upsample(fine, coarse, inputs, weights); }

uint64_t checksum(void)
{
    static const volatile int sizes[] = {-2, -1, 0, 1, 2, 3, 17, 70};
    uint64_t h = hash32(0, fine, sizeof fine);
    for (size_t c = 0; c < sizeof sizes / sizeof *sizes; c++) {
        int32_t out[150] = {0};
        upsample(out, coarse, sizes[c], weights);
        h = hash32(h, out, sizeof out);
    }
    return h;
}
