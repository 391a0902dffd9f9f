/* matplain [N]: matmult as Nachos has it, enlarged: it exits with the last element and checks nothing. */
#include "common.h"

int main(int argc, char **argv) {
  int n = argument(argc, argv, 1, 64, 1024);
  int *a = workspace(0, 0, 3 * n * n * sizeof(int)), *b = a + n * n, *c = b + n * n;

  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) a[i * n + j] = i, b[i * n + j] = j, c[i * n + j] = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++) c[i * n + j] += a[i * n + k] * b[k * n + j];
  return c[n * n - 1];
}
