/* The table of edit distances between two reads' prefixes, within a band about the diagonal. */
#include "../kernel.h"

#include <stdlib.h>

enum { LENGTH = 250, FAR = 1 << 20 };

volatile int first_length = LENGTH, second_length = LENGTH, band_width = 24;

static uint8_t first[LENGTH], second[LENGTH];
static int32_t table[(LENGTH + 1) * (LENGTH + 1)];

NOINLINE void edit_distance(int32_t *restrict d, const uint8_t *a, int m, const uint8_t *b, int n,
                            int band)
{
    int stride = n + 1;
    for (int i = 0; i <= m; i++) {
        for (int j = 0; j <= n; j++) {
            int32_t *cell = d + i * stride + j;
            if (i == 0)
                *cell = j;
            else if (j == 0)
                *cell = i;
            else if (abs(i - j) > band)
                *cell = FAR;
            else
                *cell = imin(cell[-stride - 1] + (a[i - 1] != b[j - 1]),
                             imin(cell[-stride], cell[-1]) + 1);
        }
    }
}

void setup(void)
{
    fill_u8(first, sizeof first);
    fill_u8(second, sizeof second);
    for (int i = 0; i < LENGTH; i++) {
        first[i] &= 3;
        second[i] = second[i] < 230 ? first[i] : second[i] & 3;
    }
}

void run(void) { edit_distance(table, first, first_length, second, second_length, band_width); }

uint64_t checksum(void) { return hash32(0, table, sizeof table); }
