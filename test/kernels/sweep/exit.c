/* A row with two bounds checks that return. */
#include "sweep.h"

NOINLINE int blend(float *out, int room, const float *in, int available, int n)
{
    for (int i = 0; i < n; i++) {
        if (i >= available)
            return -1;
        out[i] = 0.5f * in[i];
        if (i + 1 >= room)
            return i + 1;
    }
    return n;
}

void run(void) { blend(output, size + 1, input, size, size); }
