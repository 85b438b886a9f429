/* Reference split of overlay.c: copy, blend and copy along each row. */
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
        int v = y - at.y, begin = iclamp(at.x, 0, w);
        int end = v >= 0 && v < at.h ? iclamp(at.x + at.w, begin, w) : begin;
        for (int x = 0; x < begin; x++)
            out[y * w + x] = frame[y * w + x];
        for (int x = begin; x < end; x++) {
            int u = x - at.x, a = alpha[v * at.w + u];
            out[y * w + x] = (uint8_t)((logo[v * at.w + u] * a + frame[y * w + x] * (256 - a)) >> 8);
        }
        for (int x = end; x < w; x++)
            out[y * w + x] = frame[y * w + x];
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
