/* Reference split of life.c: only the first and last columns wrap. */
#include "../kernel.h"

enum { WIDTH = 400, HEIGHT = 300 };

volatile int width = WIDTH, height = HEIGHT;

static uint8_t before[HEIGHT * WIDTH], after[HEIGHT * WIDTH];

static ALWAYS_INLINE uint8_t cell(const uint8_t *above, const uint8_t *row, const uint8_t *below,
                                  int left, int x, int right)
{
    int alive = above[left] + above[x] + above[right] + row[left] + row[right] + below[left] +
                below[x] + below[right];
    return (alive | row[x]) == 3;
}

NOINLINE void life(uint8_t *restrict next, const uint8_t *restrict cells, int h, int w)
{
    for (int y = 0; y < h; y++) {
        const uint8_t *above = cells + (y == 0 ? h - 1 : y - 1) * w, *row = cells + y * w;
        const uint8_t *below = cells + (y == h - 1 ? 0 : y + 1) * w;
        if (w > 0)
            next[y * w] = cell(above, row, below, w - 1, 0, w == 1 ? 0 : 1);
        for (int x = 1; x < w - 1; x++)
            next[y * w + x] = cell(above, row, below, x - 1, x, x + 1);
        if (w > 1)
            next[y * w + w - 1] = cell(above, row, below, w - 2, w - 1, 0);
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
