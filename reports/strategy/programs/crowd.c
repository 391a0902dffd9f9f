/* crowd [COUNT]: runs COUNT copies of sweep at once, each over half of memory. */
#include "common.h"

int main(int argc, char **argv) {
  int count = argument(argc, argv, 1, 4, 32), pages = GetNumPages() / 2 + 1, failed = 0;
  char text[12] = "", *digits = text + sizeof text - 1;
  for (int rest = pages; rest > 0; rest /= 10) *--digits = '0' + rest % 10;

  SpaceId children[32];
  for (int i = 0; i < count; i++) children[i] = ExecV(3, (char *[]){"sweep", digits, "20"});
  for (int i = 0; i < count; i++) failed += children[i] < 0 || Join(children[i]) != 0;

  printf("%d of %d processes of %d pages were right\n", count - failed, count, pages);
  return failed == 0 ? 0 : WRONG;
}
