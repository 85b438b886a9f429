// On the x87 a product has excess precision: 10 * 0.3f is above 3 there, and rounds to 3 as a float.
// RUN: loopsplit-cc --target=i686-linux-gnu -march=i686 -O2 -floopsplit-always -ffreestanding \
// RUN:   -nostdlib -static -fuse-ld=lld %s -o %t
// RUN: qemu-i386 %t

char above[400];

__attribute__((noinline)) void mark(void) {
  for (int i = 0; i < 400; i++)
    if ((float)i * 0.3f > 3.0f)
      above[i] = 1;
}

void _start(void) {
  mark();
  int is_wrong = above[9] || !above[10];
  __asm__ volatile("int $0x80" : : "a"(1), "b"(is_wrong));
}
