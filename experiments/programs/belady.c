/* belady [ROUNDS]: touches pages in the order 1 2 3 4 1 2 5 1 2 3 4 5, so FIFO does worse with more frames. */
#include "common.h"

#define GROUPS 4

char array[(5 * GROUPS + 1) * 128];

int main(int argc, char **argv) {
  int rounds = argument(argc, argv, 1, 100, 1 << 27), page = GetPageSize();
  char *base = whole_pages(array, sizeof array, 5 * GROUPS);

  /* Each round has five pages that are not in memory. The order is held in a register, last digit
     first, so that nothing else is touched. */
  for (int round = 0; round < rounds; round++)
    for (unsigned long long order = 0x543215214321; order != 0; order >>= 4)
      if (*(volatile char *)(base + (round % GROUPS * 5 + (order & 15) - 1) * page) != 0) return WRONG;
  return 0;
}
