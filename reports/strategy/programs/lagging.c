/* lagging [LAG] [ROUNDS]: writes a log, and reads each input page twice, LAG rounds apart; FIFO suits it. */
#include "common.h"

char array[(2 * 8 * 8 + 1) * 128];

int main(int argc, char **argv) {
  int lag = argument(argc, argv, 1, 8, 1 << 18), rounds = argument(argc, argv, 2, 1200, 1 << 27);
  int ring = 8 * lag, page = GetPageSize();
  char *input = whole_pages(array, sizeof array, 2 * ring), *log = input + ring * page;

  /* A policy that spares dirty pages keeps the log, which is not needed, and drops input that is. */
  for (int round = 0; round < rounds; round++) {
    volatile int *entry = (int *)(log + round % ring * page);
    if ((*entry)++ != round / ring) return WRONG;
    if (*(volatile int *)(input + (round + lag) % ring * page) != 0) return WRONG;
    if (*(volatile int *)(input + round % ring * page) != 0) return WRONG;
  }
  return 0;
}
