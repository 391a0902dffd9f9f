/* toomany: starts copies of itself until Exec is refused, lets them finish, and starts one more. */
#include "common.h"

int main(int argc, char **argv) {
  volatile int *released = SharedMemOpen("toomany", sizeof(int));
  if (!released) return NO_ROOM;
  if (argc > 1) {
    while (!*released) ThreadYield();
    return 0;
  }

  /* Nothing else is starting processes, so the children's ids are consecutive. */
  char *child[] = {argv[0], "child"};
  int count = 0, failed = 0, first = ExecV(2, child), refusal = first;
  for (; refusal > 0; count++) refusal = ExecV(2, child);
  *released = 1;
  for (int i = 0; i < count; i++) failed += Join(first + i) != 0;
  int again = ExecV(2, child);
  int works = again > 0 && Join(again) == 0;

  printf("%d started, then Exec gave %d; %d failed; Exec %s again\n", count, refusal, failed,
         works ? "works" : "fails");
  return refusal == ENOMEM && failed == 0 && works ? 0 : WRONG;
}
