/* Copies a video plane and blends in a logo, whose rectangle may hang over any edge. */
#include "../kernel.h"

enum { WIDTH = 640, HEIGHT = 360, LOGO_WIDTH = 256, LOGO_HEIGHT = 120 };

struct rect {
    int x, y, w, h;
};

volatile int width = WIDTH, height = HEIGHT, logo_x = 410, logo_y = 24;
volatile int logo_width = LOGO_WIDTH, logo_height = LOGO_HEIGHT;

static uint8_t source[HEIGHT * WIDTH], result[HEIGHT * WIDTH];
static uint8_t picture[LOGO_HEIGHT * LOGO_WIDTH], opacity[LOGO_HEIGHT * LOGO_WIDTH];

NOINLINE void overlay(uint8_t *restrict out, const uint8_t *restrict frame, int h, int w,
                      const uint8_t *restrict logo, const uint8_t *restrict alpha, struct rect at)
{
    for (int y = 0; y < h; y++) {
        for (int x = 0; x < w; x++) {
            int value = frame[y * w + x], u = x - at.x, v = y - at.y;
            if (u >= 0 && u < at.w && v >= 0 && v < at.h) {
                int a = alpha[v * at.w + u];
                value = (logo[v * at.w + u] * a + value * (256 - a)) >> 8;
            }
            out[y * w + x] = (uint8_t)value;
        }
    }
}

void setup(void)
{
    fill_u8(source, sizeof source);
    fill_u8(picture, sizeof picture);
    fill_u8(opacity, sizeof opacity);
}

void run(void)
{
    struct rect at = {logo_x, logo_y, logo_width, logo_height};
    overlay(result, source, height, width, picture, opacity, at);
}

uint64_t checksum(void) { return hash8(0, result, sizeof result); }
