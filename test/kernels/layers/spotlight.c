/* Brightens an ellipse in a large image. Most rows miss it, and its roots have a closed form. */
#include "../kernel.h"

#include <math.h>

enum { SIDE = 256 };

volatile int side = SIDE;
volatile float centre = 90.4f, stretch = 0.6f, radius = 41.3f;

static uint16_t image[SIDE * SIDE];

NOINLINE void light(uint16_t *pixels, int n, float c, float scale, float r)
{
    for (int y = 0; y < n; y++) {
        for (int x = 0; x < n; x++) {
            const float dx = ((float)x - c) * scale, dy = (float)y - c;
            if (sqrtf(dx * dx + dy * dy) <= r)
                pixels[y * n + x] += 3;
        }
    }
}

void setup(void) { fill_i16(image, sizeof image); }

void run(void) { light(image, side, centre, stretch, radius); }

uint64_t checksum(void)
{
    static const float values[] = {-20.5f, 0, 0.25f, 5, 127, 1e20f, NAN};
    for (int i = 0; i < 7 * 7 * 7; i++)
        light(image, i % 2 ? 130 : 9, values[i % 7], values[i / 7 % 7], values[i / 49]);
    return hash16(0, image, sizeof image);
}
