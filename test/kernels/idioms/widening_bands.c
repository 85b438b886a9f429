/* Quantises bands that grow in width; the test for the next band should go. */
#include "../kernel.h"

enum { LINES = 4000 };

volatile int lines = LINES, first_width = 40, widening = 24;

static int32_t spectrum[LINES], quantised[LINES];

/* The result is the number of the last band. */
NOINLINE int quantise(int32_t *out, const int32_t *in, int n, int width, int growth)
{
    int band = 0, next = width;
    for (int i = 0; i < n; i++) {
        if (i >= next) {
            width += growth;
            next += width;
            band++;
        }
        out[i] = (in[i] + band) >> 3;
    }
    return band;
}

void setup(void) { fill_i32(spectrum, sizeof spectrum, -99999, 99999); }

void run(void) { quantise(quantised, spectrum, lines, first_width, widening); }

uint64_t checksum(void)
{
    /* n, width, growth: bands of none and of one, bands that shrink to less than none, and one band. */
    static const volatile int cases[][3] = {
        {200, 0, 0}, {200, 1, 0}, {200, 0, 1}, {200, 40, -9}, {200, -30, 7}, {200, 200, 5}, {0, 3, 3},
    };
    uint64_t h = hash32(0, quantised, sizeof quantised);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        int32_t out[202] = {0};
        out[201] = quantise(out, spectrum, cases[c][0], cases[c][1], cases[c][2]);
        quantise(out + 1, out, cases[c][0], cases[c][1], cases[c][2]); /* overlapping */
        h = hash32(h, out, sizeof out);
    }
    return h;
}
