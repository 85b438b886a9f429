/* Reference split of edit_distance.c: the first row and column, and the two sides of the band. */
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
        int32_t *row = d + i * stride;
        if (i == 0 || n < 0) {
            for (int j = 0; j <= n; j++)
                row[j] = j;
            continue;
        }
        int begin = iclamp(i - band, 1, n + 1), end = iclamp(i + band + 1, begin, n + 1);
        row[0] = i;
        for (int j = 1; j < begin; j++)
            row[j] = FAR;
        for (int j = begin; j < end; j++)
            row[j] = imin(row[j - stride - 1] + (a[i - 1] != b[j - 1]),
                          imin(row[j - stride], row[j - 1]) + 1);
        for (int j = end; j <= n; j++)
            row[j] = FAR;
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
