/* sort [N]: insertion sort of N integers that start in reverse order. */
#include "common.h"

int storage[1024];

int main(int argc, char **argv) {
  int n = argument(argc, argv, 1, 1024, 1 << 20);
  int *items = workspace(storage, sizeof storage, n * sizeof(int));

  for (int i = 0; i < n; i++) items[i] = n - 1 - i;
  for (int i = 1; i < n; i++) {
    int item = items[i], j = i;
    for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
    items[j] = item;
  }

  for (int i = 0; i < n; i++)
    if (items[i] != i) return WRONG;
  return 0;
}
