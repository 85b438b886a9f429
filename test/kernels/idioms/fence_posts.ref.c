/* Reference split of fence_posts.c: the last value is peeled. */
#include "../kernel.h"

enum { POSTS = 2000 };

volatile size_t posts = POSTS;

static float positions[POSTS], fence[2 * POSTS - 1];

/* There is at least one value. The result is the end of the output. */
NOINLINE float *interleave(float *out, const float *in, size_t n)
{
    size_t i = 0;
    for (; i + 1 < n; i++) {
        *out++ = in[i];
        *out++ = in[i + 1] - in[i];
    }
    *out++ = in[i];
    return out;
}

void setup(void) { fill_f32(positions, sizeof positions); }

void run(void) { interleave(fence, positions, posts); }

uint64_t checksum(void)
{
    static const volatile size_t sizes[] = {0, 1, 2, 8, 9, 33, 99};
    uint64_t h = hash32(0, fence, sizeof fence);
    for (size_t c = 0; c < sizeof sizes / sizeof *sizes; c++) {
        float out[220] = {0};
        uint32_t n = (uint32_t)(interleave(out, positions, sizes[c]) - out);
        interleave(out, out + 20, sizes[c]); /* the output overtakes the input */
        h = hash32(hash32(h, out, sizeof out), &n, sizeof n);
    }
    return h;
}
