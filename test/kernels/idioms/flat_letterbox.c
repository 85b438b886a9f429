/* Frames a picture, with one flat index; the tests on its row and column should go. */
#include "../kernel.h"

enum { WIDTH = 320, HEIGHT = 90 };

volatile unsigned width = WIDTH, height = HEIGHT, margin = 8;

static uint16_t picture[HEIGHT * WIDTH], framed[HEIGHT * WIDTH];

NOINLINE void frame(uint16_t *out, const uint16_t *in, unsigned w, unsigned h, unsigned m)
{
    for (unsigned at = 0; at < w * h; at++) {
        unsigned column = at % w, row = at / w;
        if (row < m || column < m || column + m >= w)
            out[at] = 16;
        else
            out[at] = in[at] >> 1;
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
