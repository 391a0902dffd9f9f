/* The 64-bit arithmetic that compilers call out for. Debian's libgcc is position-independent and
   clang has none for MIPS, so neither can be linked here. */
typedef unsigned long long u64;
typedef long long s64;

#define WEAK __attribute__((weak))

/* Long division, a bit at a time. */
static u64 divide(u64 dividend, u64 divisor, u64 *remainder) {
  u64 rest = 0;
  if (divisor == 0) __asm__ volatile("break 7");
  for (int bit = 0; bit < 64; bit++) {
    int carry = rest >> 63;
    rest = rest << 1 | dividend >> 63;
    dividend <<= 1;
    if (carry || rest >= divisor) rest -= divisor, dividend |= 1;
  }
  *remainder = rest;
  return dividend;
}

static u64 magnitude(s64 value) { return value < 0 ? -(u64)value : (u64)value; }

WEAK u64 __udivdi3(u64 a, u64 b) { return divide(a, b, &a); }

WEAK u64 __umoddi3(u64 a, u64 b) {
  divide(a, b, &a);
  return a;
}

WEAK s64 __divdi3(s64 a, s64 b) {
  u64 quotient = __udivdi3(magnitude(a), magnitude(b));
  return (a < 0) != (b < 0) ? -quotient : quotient;
}

WEAK s64 __moddi3(s64 a, s64 b) {
  u64 remainder = __umoddi3(magnitude(a), magnitude(b));
  return a < 0 ? -remainder : remainder;
}

/* Shifts by a variable, which gcc calls out for at -Os. */
WEAK u64 __ashldi3(u64 value, int by) {
  while (by--) value <<= 1;
  return value;
}

WEAK u64 __lshrdi3(u64 value, int by) {
  while (by--) value >>= 1;
  return value;
}

WEAK s64 __ashrdi3(s64 value, int by) {
  while (by--) value >>= 1;
  return value;
}
