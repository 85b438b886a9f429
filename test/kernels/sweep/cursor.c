/* A square, filled from one row through a cursor that rewinds. */
#include "sweep.h"

NOINLINE void tile(float *out, int count, const float *row, int n)
{
    for (int i = 0, at = 0; i < count; i++) {
        out[i] = 0.5f * row[at];
        if (++at == n)
            at = 0;
    }
}

void run(void) { tile(output, size * size, input, size); }
