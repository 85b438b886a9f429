/* Shades the pixels between two slanted edges; their tests, fused multiply-adds, should go. */
// FLAGS: -ffp-contract=on
#include "../kernel.h"

#include <math.h>

enum { WIDTH = 1024, HEIGHT = 120 };

volatile int width = WIDTH, height = HEIGHT;
volatile double left_slope = 0.37, right_slope = -0.21;

static uint8_t canvas[HEIGHT * WIDTH];

NOINLINE void shade(uint8_t *image, int w, int h, double a, double b, double c, double d)
{
    for (int y = 0; y < h; y++) {
        double left = y + b, right = y + d;
        for (int x = 0; x < w; x++)
            if (a * x + left >= 0 && c * x + right > 0)
                image[y * w + x] += 3;
    }
}

void setup(void) { fill_u8(canvas, sizeof canvas); }

void run(void) { shade(canvas, width, height, left_slope, -130.5, right_slope, 90.25); }

uint64_t checksum(void)
{
    uint8_t small[3 * 200] = {0};
    static const volatile double cases[][4] = {
        {0, 0, 0, 0}, {0, -1, 0, 1}, {NAN, 1, 1, 1}, {1, 1, 1, NAN}, {1, INFINITY, -1e308, 1e308},
    };
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
        shade(small, 200, 3, cases[c][0], cases[c][1], cases[c][2], cases[c][3]);

    /* Edges through a pixel, by unfused arithmetic: fusing decides on which side it falls. */
    uint64_t h = hash8(0, canvas, sizeof canvas);
    for (int x = 1; x < 100; x++) {
        volatile double slope = 1 / (x + 2.0), left = slope * x, right = slope * (x + 90);
        shade(small, 200, 3, slope, -left, -slope, right);
        h = hash8(h, small, sizeof small);
    }
    return h;
}
