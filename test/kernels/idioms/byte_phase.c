/* Adds a wave from a table of 256, through an 8-bit phase that wraps; the wrap should go. */
#include "../kernel.h"

enum { SAMPLES = 4000 };

volatile int samples = SAMPLES;
volatile uint8_t start = 77;

static int16_t wave[256], dry[SAMPLES], wet[SAMPLES];

NOINLINE uint8_t hum(int16_t *out, const int16_t *in, int n, const int16_t *table, uint8_t phase)
{
    for (int i = 0; i < n; i++)
        out[i] = (int16_t)(in[i] + (table[phase++] >> 2));
    return phase;
}

void setup(void)
{
    fill_i16(wave, sizeof wave);
    fill_i16(dry, sizeof dry);
}

void run(void) { hum(wet, dry, samples, wave, start); }

uint64_t checksum(void)
{
    /* n, phase: a wrap at the first sample, at the last, twice, and never. */
    static const volatile int cases[][2] = {
        {90, 255}, {56, 200}, {57, 200}, {600, 0}, {256, 0}, {90, 100}, {0, 9}, {-1, 9},
    };
    uint64_t h = hash16(0, wet, sizeof wet);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        int16_t out[610] = {0};
        out[609] = hum(out, dry, cases[c][0], wave, (uint8_t)cases[c][1]);
        hum(out + 3, dry, cases[c][0], out, (uint8_t)cases[c][1]); /* over the table */
        h = hash16(h, out, sizeof out);
    }
    return h;
}
