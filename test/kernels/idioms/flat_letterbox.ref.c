/* Reference split of flat_letterbox.c: one row at a time. */
#include "../kernel.h"

enum { WIDTH = 320, HEIGHT = 90 };

volatile unsigned width = WIDTH, height = HEIGHT, margin = 8;

static uint16_t picture[HEIGHT * WIDTH], framed[HEIGHT * WIDTH];

NOINLINE void frame(uint16_t *out, const uint16_t *in, unsigned w, unsigned h, unsigned m)
{
    for (unsigned row = 0; row < h; row++, out += w, in += w) {
        unsigned column = 0, left = row < m || m > w ? w : m, right = m > w ? 0 : w - m;
        for (; column < left; column++)
            out[column] = 16;
        for (size_t x = column; x < right; x++, column++)
            out[x] = in[x] >> 1;
        for (; column < w; column++)
            out[column] = 16;
    }
}

void setup(void) { fill_i16(picture, sizeof picture); }

void run(void) { frame(framed, picture, width, height, margin); }

uint64_t checksum(void)
{
    /* w, h, m: no margin, margins that meet or cross, thin pictures, and empty ones. */
    static const volatile unsigned cases[][3] = {
        {40, 9, 0}, {40, 9, 3}, {6, 9, 3}, {5, 9, 3}, {2, 9, 3}, {1, 90, 0}, {0, 9, 1}, {40, 0, 1},
    };
    uint64_t h = hash16(0, framed, sizeof framed);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        uint16_t out[400] = {0};
        frame(out, picture, cases[c][0], cases[c][1], cases[c][2]);
        frame(out + 2, out, cases[c][0], cases[c][1], cases[c][2]); /* overlapping */
        h = hash16(h, out, sizeof out);
    }
    return h;
}
