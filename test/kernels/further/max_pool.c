/* 3x3 max pooling with stride 2 and padding 1, on quantised planes; padding never wins. */
#include "../kernel.h"

enum { PLANES = 8, HEIGHT = 112, WIDTH = 112 };

volatile int plane_count = PLANES, height = HEIGHT, width = WIDTH;

static int16_t input[PLANES * HEIGHT * WIDTH], output[PLANES * HEIGHT * WIDTH / 4];

NOINLINE void max_pool(int16_t *restrict out, const int16_t *restrict in, int planes, int h, int w)
{
    int oh = (h + 1) / 2, ow = (w + 1) / 2;
    for (int p = 0; p < planes; p++) {
        for (int oy = 0; oy < oh; oy++) {
            for (int ox = 0; ox < ow; ox++) {
                int best = INT16_MIN;
                for (int y = 2 * oy - 1; y <= 2 * oy + 1; y++) {
                    if (y < 0 || y >= h)
                        continue;
                    for (int x = 2 * ox - 1; x <= 2 * ox + 1; x++) {
                        if (x < 0 || x >= w)
                            continue;
                        best = imax(best, in[(p * h + y) * w + x]);
                    }
                }
                out[(p * oh + oy) * ow + ox] = (int16_t)best;
            }
        }
    }
}

void setup(void) { fill_i16(input, sizeof input); }

void run(void) { max_pool(output, input, plane_count, height, width); }

uint64_t checksum(void) { return hash16(0, output, sizeof output); }
