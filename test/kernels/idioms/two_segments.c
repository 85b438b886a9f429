/* Unmasks a packet that lies in two buffers; the flag that says which is being read should go. */
#include "../kernel.h"

#include <stdbool.h>

enum { FIRST = 1900, SECOND = 2300 };

volatile size_t first_size = FIRST, total_size = FIRST + SECOND;

static uint8_t one[FIRST], two[SECOND], packet[FIRST + SECOND];

NOINLINE void unmask(uint8_t *out, size_t n, const uint8_t *p, size_t size, const uint8_t *second)
{
    const uint8_t *end = p + size;
    bool switched = false;
    for (size_t i = 0; i < n; i++) {
        if (!switched && p == end) {
            switched = true;
            p = second;
        }
        out[i] = *p++ ^ 0x5a;
    }
}

void setup(void)
{
    fill_u8(one, sizeof one);
    fill_u8(two, sizeof two);
}

void run(void) { unmask(packet, total_size, one, first_size, two); }

uint64_t checksum(void)
{
    /* n, size, start of the second buffer, start of the output: either part is empty, the second
     * buffer passes the end of the first, and the output overlaps each. */
    static const volatile size_t cases[][4] = {
        {90, 0, 100, 250}, {90, 90, 100, 250}, {90, 99, 100, 250}, {0, 0, 100, 250},
        {150, 70, 30, 250}, {150, 70, 100, 3},  {150, 70, 100, 35},
    };
    uint64_t h = hash8(0, packet, sizeof packet);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        uint8_t m[400];
        fill_u8(m, sizeof m);
        unmask(m + cases[c][3], cases[c][0], m, cases[c][1], m + cases[c][2]);
        h = hash8(h, m, sizeof m);
    }
    return h;
}
