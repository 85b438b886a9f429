/* Reference split of max_pool.c: windows that lie inside the plane lose the tests. */
#include "../kernel.h"

enum { PLANES = 8, HEIGHT = 112, WIDTH = 112 };

volatile int plane_count = PLANES, height = HEIGHT, width = WIDTH;

static int16_t input[PLANES * HEIGHT * WIDTH], output[PLANES * HEIGHT * WIDTH / 4];

enum region { INTERIOR, BORDER };

static ALWAYS_INLINE void span(enum region region, int16_t *row, const int16_t *plane, int h, int w,
                               int oy, int begin, int end)
{
    for (int ox = begin; ox < end; ox++) {
        int best = INT16_MIN;
        for (int dy = -1; dy <= 1; dy++) {
            for (int dx = -1; dx <= 1; dx++) {
                int y = 2 * oy + dy, x = 2 * ox + dx;
                if (region == INTERIOR || (y >= 0 && y < h && x >= 0 && x < w))
                    best = imax(best, plane[y * w + x]);
            }
        }
        row[ox] = (int16_t)best;
    }
}

NOINLINE void max_pool(int16_t *restrict out, const int16_t *restrict in, int planes, int h, int w)
{
    int oh = (h + 1) / 2, ow = (w + 1) / 2;
    for (int p = 0; p < planes; p++) {
        for (int oy = 0; oy < oh; oy++) {
            int16_t *row = out + (p * oh + oy) * ow;
            const int16_t *plane = in + p * h * w;
            if (oy == 0 || oy >= h / 2 || w < 2) {
                span(BORDER, row, plane, h, w, oy, 0, ow);
            } else {
                span(BORDER, row, plane, h, w, oy, 0, 1);
                span(INTERIOR, row, plane, h, w, oy, 1, w / 2);
                span(BORDER, row, plane, h, w, oy, w / 2, ow);
            }
        }
    }
}

void setup(void) { fill_i16(input, sizeof input); }

void run(void) { max_pool(output, input, plane_count, height, width); }

uint64_t checksum(void) { return hash16(0, output, sizeof output); }
