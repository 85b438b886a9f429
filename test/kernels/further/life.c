/* One generation of Conway's Game of Life on a torus. */
#include "../kernel.h"

enum { WIDTH = 400, HEIGHT = 300 };

volatile int width = WIDTH, height = HEIGHT;

static uint8_t before[HEIGHT * WIDTH], after[HEIGHT * WIDTH];

NOINLINE void life(uint8_t *restrict next, const uint8_t *restrict cells, int h, int w)
{
    for (int y = 0; y < h; y++) {
        const uint8_t *above = cells + (y == 0 ? h - 1 : y - 1) * w, *row = cells + y * w;
        const uint8_t *below = cells + (y == h - 1 ? 0 : y + 1) * w;
        for (int x = 0; x < w; x++) {
            int left = x == 0 ? w - 1 : x - 1, right = x == w - 1 ? 0 : x + 1;
            int alive = above[left] + above[x] + above[right] + row[left] + row[right] +
                        below[left] + below[x] + below[right];
            next[y * w + x] = (alive | row[x]) == 3;
        }
    }
}

void setup(void)
{
    fill_u8(before, sizeof before);
    for (size_t i = 0; i < sizeof before; i++)
        before[i] = before[i] < 96;
}

void run(void) { life(after, before, height, width); }

uint64_t checksum(void) { return hash8(0, after, sizeof after); }
