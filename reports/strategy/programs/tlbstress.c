/* tlbstress [LAPS]: misses in the TLB all the time, and checks that no entry maps the wrong frame. */
#include "common.h"

int main(int argc, char **argv) {
  int laps = argument(argc, argv, 1, 50, 1 << 20), page = GetPageSize();
  int pages = 3 * GetNumTLBEntries() + 4, before = GetTLBDataFaults();
  char *base = whole_pages(0, 0, pages);

  /* Each page holds its own number and the lap, so a stale or crossed entry reads a wrong value. */
  for (int lap = 0; lap < laps; lap++)
    for (int i = 0; i < pages; i++) {
      volatile int *words = (int *)(base + i * page);
      if (lap > 0 && (words[0] != i || words[1] != lap - 1)) return WRONG;
      words[0] = i, words[1] = lap;
    }

  printf("%d TLB data faults in %d visits\n", GetTLBDataFaults() - before, laps * pages);
  return 0;
}
