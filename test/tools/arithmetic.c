/* Mixes many kinds of C arithmetic into a checksum, and prints it as it goes. With LINUX defined it
   makes Linux's system calls, so that qemu can run the same code. */
#include "stdio.h"
#include "string.h"

struct __attribute__((packed)) record {
  char tag;
  int value;
  short half;
  unsigned bits : 11;
  signed rest : 9;
};

static unsigned long long state = 88172645463325252ull;
static struct record records[17];

static unsigned long long next(void) {
  state ^= state << 13, state ^= state >> 7;
  return state ^= state << 17;
}

static int ackermann(int m, int n) { return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1)); }

static unsigned long long mix(int kind, long long a, long long b) {
  int x = a, y = b | 1;
  switch (kind) {
  case 0: return a / (b >> (x & 31) | 1) + (unsigned long long)a % (b | 1);
  case 1: return x / (y | 2) + x % (y | 2) + (unsigned)x / y;
  case 2: return (long long)x * y + (unsigned long long)(unsigned)x * (unsigned)y + (unsigned long long)a * b;
  case 3: return (a >> (y & 63)) ^ ((unsigned long long)b << (x & 63));
  case 4: return __builtin_clz(y) + (unsigned long long)__builtin_bswap32(x) + (signed char)x + (short)y;
  case 5: return ((unsigned)x >> 5 | (unsigned)x << 27) + (x < y ? x : y) + (a < b);
  default: return ackermann(2, x & 3);
  }
}

int main(void) {
  unsigned long long sum = 0;
  for (int round = 1; round <= 20000; round++) {
    struct record *to = records + round % 17, *from = records + sum % 17;
    long long a = next(), b = next();
    sum = sum * 31 + mix(round % 7, a, b) + from->value + from->half + from->bits + from->rest;
    *to = (struct record){round, sum, sum >> 9, sum >> 20, sum >> 40};
    if (round % 2000 == 0) printf("%d %llx\n", round, sum);
  }
  return 0;
}

#ifdef LINUX
int Write(const char *buffer, int size, int id) {
  register int number __asm__("$2") = 4004, a0 __asm__("$4") = id, a2 __asm__("$6") = size;
  register const char *a1 __asm__("$5") = buffer;
  __asm__ volatile("syscall" : "+r"(number) : "r"(a0), "r"(a1), "r"(a2) : "$7", "memory");
  return number;
}

void Exit(int status) {
  register int a0 __asm__("$4") = status;
  for (;;) __asm__ volatile("li $2, 4001; syscall" : : "r"(a0));
}

void __start(void) { Exit(main()); }
#endif
