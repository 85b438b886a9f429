/* Tabulates a function down an inclusive range; the flag that ends it should go. */
#include "../kernel.h"

#include <stdbool.h>

volatile int32_t highest = 1500, lowest = -1499;

static uint32_t table[3000];

/* Never steps below `low`, which may be INT32_MIN. */
NOINLINE uint32_t *tabulate(uint32_t *out, int32_t high, int32_t low)
{
    for (bool exhausted = false; high >= low && !exhausted;) {
        int32_t value = high;
        if (high > low)
            high--;
        else
            exhausted = true;
        *out++ = (uint32_t)value * 5 ^ (uint32_t)value >> 3;
    }
    return out;
}

void setup(void) {}

void run(void) { tabulate(table, highest, lowest); }

uint64_t checksum(void)
{
    static const volatile int32_t cases[][2] = {
        {INT32_MIN + 70, INT32_MIN}, {INT32_MIN, INT32_MIN}, {INT32_MAX, INT32_MAX - 80},
        {40, -40}, {0, 0}, {1, 0}, {4, 5}, {INT32_MIN, INT32_MAX},
    };
    uint64_t h = hash32(0, table, sizeof table);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        uint32_t out[100] = {0};
        uint32_t n = (uint32_t)(tabulate(out, cases[c][0], cases[c][1]) - out);
        h = hash32(hash32(h, out, sizeof out), &n, sizeof n);
    }
    return h;
}
