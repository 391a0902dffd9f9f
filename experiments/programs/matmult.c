/* matmult [N] [TIMES]: multiplies N x N matrices; exits with the last element, 7220 when N is 20. */
#include "common.h"

int storage[3 * 20 * 20];

int main(int argc, char **argv) {
  int n = argument(argc, argv, 1, 20, 1024), times = argument(argc, argv, 2, 1, 1000000);
  int *a = workspace(storage, sizeof storage, 3 * n * n * sizeof(int)), *b = a + n * n, *c = b + n * n;

  while (times--) {
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++) a[i * n + j] = i, b[i * n + j] = j, c[i * n + j] = 0;
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++) c[i * n + j] += a[i * n + k] * b[k * n + j];
  }

  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      if (c[i * n + j] != n * i * j) return WRONG;
  return c[n * n - 1];
}
