/* Averages pairs of samples, and jumps out if a buffer is too short; both checks should go. */
#include "../kernel.h"

enum { PAIRS = 2500 };

volatile size_t pairs = PAIRS;

static float fine[2 * PAIRS], coarse[PAIRS];
static uint32_t failed_at;

NOINLINE int halve(float *out, size_t room, const float *in, size_t available, size_t count)
{
    size_t done = 0;
    while (done != count) {
        if (2 * done + 1 >= available)
            goto short_input;
        float mean = (in[2 * done] + in[2 * done + 1]) * 0.5f;
        if (done == room)
            goto short_output;
        out[done++] = mean;
    }
    return 0;
short_input:
    failed_at = (uint32_t)done;
    return 1;
short_output:
    failed_at = (uint32_t)~done;
    return 2;
}

void setup(void) { fill_f32(fine, sizeof fine); }

void run(void) { halve(coarse, pairs, fine, 2 * pairs, pairs); }

uint64_t checksum(void)
{
    /* room, available, count: each exit first, midway and last, both at once, and neither. */
    static const volatile size_t cases[][3] = {
        {0, 200, 90},  {90, 0, 90},   {90, 1, 90},   {50, 200, 90}, {90, 101, 90},       {89, 200, 90},
        {90, 179, 90}, {60, 120, 90}, {90, 180, 90}, {0, 0, 0},     {70, 200, SIZE_MAX},
    };
    uint64_t h = hash32(0, coarse, sizeof coarse);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
        for (int offset = 0; offset <= 200; offset += 20) {
            float m[300];
            fill_f32(m, sizeof m);
            int32_t status = halve(m + offset, cases[c][0], m, cases[c][1], cases[c][2]);
            h = hash32(hash32(hash32(h, m, sizeof m), &status, 4), &failed_at, 4);
        }
    return h;
}
