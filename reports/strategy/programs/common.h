/* What the bundled programs share. Each exits with -1 if its own check of its result fails. */
#ifndef COMMON_H
#define COMMON_H

#include "stdio.h"
#include "stdlib.h"
#include "syscall.h"

#define WRONG (-1)
#define NO_ROOM (-2)
#define BAD_ARGUMENT (-3)

/* The argument at `index` as a number from 1 to `most`, or `fallback` if there is none. */
static inline int argument(int argc, char **argv, int index, int fallback, int most) {
  if (index >= argc) return fallback;
  int value = 0;
  const char *digit = argv[index];
  while (*digit >= '0' && *digit <= '9' && value <= most) value = 10 * value + *digit++ - '0';
  if (*digit || value < 1 || value > most) {
    static const char message[] = "an argument is not a whole number, or is out of range\n";
    Write(message, sizeof message - 1, ConsoleOutput);
    Exit(BAD_ARGUMENT);
  }
  return value;
}

/* `bytes` of zeros: the program's own array if that is large enough, and otherwise a shared region
   that nobody else is using. Exec reserves swap for a whole array, so the arrays are kept small. */
static inline void *workspace(void *array, unsigned size, unsigned long long bytes) {
  if (bytes <= size) return array;
  char name[] = {'w', 1, 0};
  for (; name[1] != 0 && bytes < 1u << 30; name[1]++) {
    int words = (bytes + 3) / 4, *region = SharedMemOpen(name, 4 * words + 4);
    if (region && __sync_lock_test_and_set(region + words, 1) == 0) return region;
    if (region) SharedMemClose(name);
  }
  static const char message[] = "not enough swap for this size; raise --swap-pages\n";
  Write(message, sizeof message - 1, ConsoleOutput);
  Exit(NO_ROOM);
}

/* The same, as `count` whole pages. */
static inline char *whole_pages(char *array, unsigned size, int count) {
  unsigned page = GetPageSize(), skip = -(unsigned)array & (page - 1);
  return workspace(array + skip, size > skip ? size - skip : 0, (unsigned long long)count * page);
}

/* The top 24 bits of a linear congruential generator. */
static inline unsigned next_random(unsigned *state) {
  *state = *state * 1664525 + 1013904223;
  return *state >> 8;
}

#endif
