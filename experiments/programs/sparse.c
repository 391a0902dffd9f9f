/* sparse [STRIDE] [LAPS]: touches one word in every STRIDE bytes of a 64 KiB array. */
#include "common.h"

volatile int array[16384];

int main(int argc, char **argv) {
  int stride = (argument(argc, argv, 1, 4096, 65536) + 3) / 4, laps = argument(argc, argv, 2, 20, 1 << 27);

  for (int lap = 0; lap < laps; lap++)
    for (int i = 0; i < 16384; i += stride)
      if (array[i]++ != lap) return WRONG;
  return 0;
}
