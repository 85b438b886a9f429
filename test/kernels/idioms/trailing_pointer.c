/* Differences of samples, the first from a seed; the pointer to the last one should go. */
#include "../kernel.h"

enum { SAMPLES = 3000 };

volatile size_t samples = SAMPLES;

static int16_t signal[SAMPLES], deltas[SAMPLES], seed = 1234;

NOINLINE void differences(int16_t *out, const int16_t *in, const int16_t *end, const int16_t *last)
{
    for (; in != end; last = in++)
        *out++ = (int16_t)(*in - *last);
}

void setup(void) { fill_i16(signal, sizeof signal); }

void run(void) { differences(deltas, signal, signal + samples, &seed); }

uint64_t checksum(void)
{
    static const volatile size_t sizes[] = {0, 1, 2, 3, 17, 65, 99};
    uint64_t h = hash16(0, deltas, sizeof deltas);
    for (size_t c = 0; c < sizeof sizes / sizeof *sizes; c++) {
        int16_t out[100] = {0};
        differences(out, signal, signal + sizes[c], &seed);
        differences(out, out, out + sizes[c], out + 50); /* in place */
        h = hash16(h, out, sizeof out);
    }
    return h;
}
