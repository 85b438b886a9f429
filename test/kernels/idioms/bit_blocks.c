/* One stage of a Walsh transform, out of place; the test of a bit of the index should go. */
#include "../kernel.h"

enum { POINTS = 4096 };

volatile unsigned points = POINTS, stage = 7;

static float before[POINTS], after[POINTS];

NOINLINE void walsh_stage(float *out, const float *in, size_t n, unsigned level)
{
    size_t bit = (size_t)1 << level;
    for (size_t i = 0; i < n; i++)
        out[i] = i & bit ? in[i - bit] - in[i] : in[i] + in[i + bit];
}

void setup(void) { fill_f32(before, sizeof before); }

void run(void) { walsh_stage(after, before, points, stage); }

uint64_t checksum(void)
{
    static const volatile unsigned cases[][2] = {{128, 0}, {128, 1}, {128, 6}, {99, 5}, {50, 7}, {0, 3}};
    uint64_t h = hash32(0, after, sizeof after);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        float out[256] = {0};
        walsh_stage(out, before, cases[c][0], cases[c][1]);
        walsh_stage(out, out, cases[c][0], cases[c][1]); /* in place */
        h = hash32(h, out, sizeof out);
    }
    return h;
}
