/* hotcold [HOT] [COLD] [ROUNDS]: rewrites the hot pages each round, while cold ones stream past. */
#include "common.h"

char array[(24 + 96 + 1) * 128];

int main(int argc, char **argv) {
  int hot = argument(argc, argv, 1, 24, 1 << 22), cold = argument(argc, argv, 2, 96, 1 << 22);
  int rounds = argument(argc, argv, 3, 400, 1 << 27), page = GetPageSize();
  char *base = whole_pages(array, sizeof array, hot + cold);

  for (int round = 0, next = 0; round < rounds; round++) {
    for (int i = 0; i < hot; i++) {
      volatile int *word = (int *)(base + i * page);
      if ((*word)++ != round) return WRONG;
    }
    for (int i = 0; i <= hot / 16; i++, next = (next + 1) % cold)
      if (*(volatile int *)(base + (hot + next) * page) != 0) return WRONG;
  }
  return 0;
}
