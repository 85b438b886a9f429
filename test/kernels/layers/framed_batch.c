/* A frame around each image of a batch. The batch is the innermost loop, and usually holds one. */
#include "../kernel.h"

enum { SIDE = 100, ROOM = 2 * SIDE * SIDE };

volatile int side = SIDE, batch = 1, margin = 2;

static int32_t input[ROOM], output[ROOM];

NOINLINE void frame(int32_t *out, const int32_t *in, long n, long images, long edge)
{
    const long inner = n - 2 * edge;

    for (long y = 0; y < n; y++) {
        for (long x = 0; x < n; x++) {
            for (long b = 0; b < images; b++) {
                if (y >= edge && y < n - edge && x >= edge && x < n - edge)
                    out[(b * n + y) * n + x] = in[(b * inner + y - edge) * inner + x - edge];
                else
                    out[(b * n + y) * n + x] = -1;
            }
        }
    }
}

void setup(void) { fill_i32(input, sizeof input, 0, 1000); }

void run(void) { frame(output, input, side, batch, margin); }

uint64_t checksum(void)
{
    uint64_t h = hash32(0, output, sizeof output);
    for (int images = 0; images < 4; images++) {
        for (int n = 1; n < 70; n += n + 1) {
            frame(output, input, n, images, n % 5);
            h = hash32(h, output, sizeof output);
        }
    }
    return h;
}
