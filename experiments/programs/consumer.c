/* consumer: checks the numbers that producer sends; producer starts it. */
#include "common.h"
#include "ring.h"

int main(void) {
  struct ring *ring = SharedMemOpen(RING_NAME, sizeof *ring);
  if (!ring) return NO_ROOM;
  unsigned seed = 1, wrong = 0;

  for (; ring->consumed < ring->total; ring->consumed++) {
    while (ring->consumed == ring->produced) ThreadYield();
    wrong += ring->items[ring->consumed % RING_ITEMS] != next_random(&seed);
  }
  printf("received %u numbers, %u wrong\n", ring->consumed, wrong);
  return wrong == 0 && SharedMemClose(RING_NAME) == 0 ? 0 : WRONG;
}
