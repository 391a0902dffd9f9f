/* quicksort [N]: recursive quicksort of N random integers. */
#include "common.h"

unsigned storage[2048];

/* Recurses into the smaller part only, so the stack stays shallow. */
static void quicksort(unsigned *low, unsigned *high) {
  while (low < high) {
    unsigned pivot = low[(high - low) / 2], *left = low, *right = high;
    while (left <= right) {
      while (*left < pivot) left++;
      while (*right > pivot) right--;
      if (left > right) break;
      unsigned swapped = *left;
      *left++ = *right;
      *right-- = swapped;
    }
    if (right - low < high - left) quicksort(low, right), low = left;
    else quicksort(left, high), high = right;
  }
}

int main(int argc, char **argv) {
  int n = argument(argc, argv, 1, 2048, 1 << 20);
  unsigned *items = workspace(storage, sizeof storage, n * sizeof(int)), seed = 1, squares = 0;

  for (int i = 0; i < n; i++) items[i] = next_random(&seed), squares += items[i] * items[i];
  quicksort(items, items + n - 1);

  for (int i = 0; i < n; i++) {
    if (i > 0 && items[i - 1] > items[i]) return WRONG;
    squares -= items[i] * items[i];
  }
  return squares == 0 ? 0 : WRONG;
}
