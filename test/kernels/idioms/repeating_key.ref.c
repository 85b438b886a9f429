/* Reference split of repeating_key.c: one run for each lap of the key. */
#include "../kernel.h"

enum { BYTES = 8000, KEY = 500 };

volatile size_t bytes = BYTES, key_size = KEY;

static uint8_t plain[BYTES], masked[BYTES], secret[KEY];

/* The result is where the key is to go on. */
NOINLINE const uint8_t *mask(uint8_t *out, const uint8_t *in, size_t n, const uint8_t *key,
                             const uint8_t *key_end, const uint8_t *k)
{
    while (n) {
        if (k >= key_end)
            k = key;
        size_t lap = k < key_end ? (size_t)(key_end - k) : 1, count = lap < n ? lap : n;
        for (size_t i = 0; i < count; i++)
            out[i] = in[i] ^ k[i];
        out += count, in += count, k += count, n -= count;
    }
    return k;
}

void setup(void)
{
    fill_u8(plain, sizeof plain);
    fill_u8(secret, sizeof secret);
}

void run(void) { mask(masked, plain, bytes, secret, secret + key_size, secret + 11); }

uint64_t checksum(void)
{
    /* n, size of the key, start in it: keys of none, one and two, and a start at or past the end. */
    static const volatile size_t cases[][3] = {
        {190, 0, 0}, {190, 1, 0}, {190, 2, 1}, {190, 70, 70}, {190, 70, 90}, {140, 70, 0}, {0, 70, 80},
    };
    uint64_t h = hash8(0, masked, sizeof masked);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        const volatile size_t *k = cases[c];
        uint8_t m[200] = {0};
        m[199] = (uint8_t)(mask(m, plain, k[0], secret, secret + k[1], secret + k[2]) - secret);
        mask(m + 5, plain, k[0], m, m + k[1], m + k[2]); /* over the key */
        h = hash8(h, m, sizeof m);
    }
    return h;
}
