/* The buffer that producer and consumer share. Each index has one writer, so no lock is needed. */
#define RING_NAME "ring"
#define RING_ITEMS 256

struct ring {
  volatile unsigned produced, consumed, total;
  volatile unsigned items[RING_ITEMS];
};
