/* bigspace: fills a space three times the size of memory, and reads it back in the other order. */
#include "common.h"

int main(void) {
  int pages = 3 * GetNumPages(), words = GetPageSize() / sizeof(int), step = (words + 31) / 32;
  volatile int *base = (int *)whole_pages(0, 0, pages);

  for (int i = 0; i < pages * words; i += step) base[i] = ~i;
  for (int i = pages * words - step; i >= 0; i -= step)
    if (base[i] != ~i) return WRONG;

  printf("%d pages kept their contents\n", pages);
  return 0;
}
