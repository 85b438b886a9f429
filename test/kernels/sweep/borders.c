/* A row with a test at each end. */
#include "sweep.h"

NOINLINE void smooth(float *out, const float *in, int n)
{
    for (int i = 0; i < n; i++)
        out[i] = in[i] + (i > 0 ? in[i - 1] : 0) + (i < n - 1 ? in[i + 1] : 0);
}

void run(void) { smooth(output, input, size); }
