/* Indents the rows of a byte canvas whose sizes are members; the tests against them should go. */
#include "../kernel.h"

enum { WIDTH = 400, HEIGHT = 60 };

volatile int canvas_width = WIDTH, canvas_height = HEIGHT;

struct Canvas {
    uint8_t *pixels;
    int width, height;
    uint8_t indent, paper;

    NOINLINE void draw(const uint8_t *glyphs)
    {
        for (int y = 0; y < height; ++y)
            for (int x = 0; x < width; ++x)
                pixels[y * width + x] = x < indent ? paper : ~glyphs[y * width + x - indent];
    }
};

static uint8_t text[HEIGHT * WIDTH], page[HEIGHT * WIDTH];

void setup(void) { fill_u8(text, sizeof text); }

void run(void) { Canvas{page, canvas_width, canvas_height, 12, 200}.draw(text); }

uint64_t checksum(void)
{
    /* Where the pixels start, from `indent` on, and the width: the first stores change the indent
     * or the paper, or just miss them. */
    static const volatile int cases[][2] = {{0, 90}, {1, 90}, {2, 90}, {16, 90}, {0, 1}, {0, 0}};
    uint64_t h = hash8(0, page, sizeof page);
    for (const auto &k : cases) {
        struct {
            Canvas canvas;
            uint8_t after[300];
        } memory = {};
        uint8_t *bytes = reinterpret_cast<uint8_t *>(&memory) + offsetof(Canvas, indent);
        memory.canvas = {bytes + k[0], k[1], 3, 5, 40};
        memory.canvas.draw(text);
        h = hash8(hash8(h, bytes, 2), memory.after + 8, sizeof memory.after - 8);
    }
    return h;
}
