/* producer [COUNT]: starts consumer, and sends it COUNT numbers through shared memory. */
#include "common.h"
#include "ring.h"

int main(int argc, char **argv) {
  struct ring *ring = SharedMemOpen(RING_NAME, sizeof *ring);
  if (!ring) return NO_ROOM;
  unsigned seed = 1;
  ring->total = argument(argc, argv, 1, 2000, 1 << 27);
  SpaceId consumer = Exec("consumer");
  if (consumer < 0) return NO_ROOM;

  for (; ring->produced < ring->total; ring->produced++) {
    while (ring->produced - ring->consumed == RING_ITEMS) ThreadYield();
    ring->items[ring->produced % RING_ITEMS] = next_random(&seed);
  }
  return Join(consumer) == 0 && SharedMemClose(RING_NAME) == 0 ? 0 : WRONG;
}
