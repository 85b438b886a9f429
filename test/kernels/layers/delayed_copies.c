/* Copies of a signal at several delays, in loops that count down, with one unsigned comparison for
 * both ends of the signal. */
#include "../kernel.h"

enum { LENGTH = 200, COPIES = 24 };

volatile int length = LENGTH, copies = COPIES, hop = 1, spacing = 2;

static float input[LENGTH], output[COPIES * LENGTH];

NOINLINE void delay(float *out, const float *in, int n, int count, int s, int gap)
{
    for (int first = -gap * (count / 2); count--; first += gap) {
        int at = first;
        for (int left = n; left; left--, at += s)
            *out++ = (unsigned)at < (unsigned)n ? in[at] : 0;
    }
}

void setup(void) { fill_f32(input, sizeof input); }

void run(void) { delay(output, input, length, copies, hop, spacing); }

uint64_t checksum(void)
{
    uint64_t h = hash32(0, output, sizeof output);
    for (int s = -2; s < 4; s++) {
        for (int n = 0; n < LENGTH; n += n + 1) {
            delay(output, input, n, 9, s, 7 * s + 3);
            h = hash32(h, output, sizeof output);
        }
    }
    return h;
}
