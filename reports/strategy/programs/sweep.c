/* sweep [PAGES] [LAPS]: goes round and round an array, updating one word of each page. */
#include "common.h"

char array[33 * 128];

int main(int argc, char **argv) {
  int pages = argument(argc, argv, 1, 32, 1 << 22), laps = argument(argc, argv, 2, 100, 1 << 27);
  int page = GetPageSize();
  char *base = whole_pages(array, sizeof array, pages);

  for (int lap = 0; lap < laps; lap++)
    for (int i = 0; i < pages; i++) {
      volatile unsigned *word = (unsigned *)(base + i * page);
      if (*word != lap * (i + 1u)) return WRONG;
      *word += i + 1;
    }
  return 0;
}
