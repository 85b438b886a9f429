// What vector.print calls, and a main for a module that defines entry.
#include <inttypes.h>
#include <stdio.h>

void entry(void);
void printI64(int64_t value) { printf("%" PRId64, value); }
void printU64(uint64_t value) { printf("%" PRIu64, value); }
void printNewline(void) { putchar('\n'); }
int main(void) { entry(); }
