/* matcheck [N]: matmult made a good test: distinct values, row order, and every element checked. */
#include "common.h"

int main(int argc, char **argv) {
  unsigned n = argument(argc, argv, 1, 64, 1024);
  unsigned *a = workspace(0, 0, 3 * n * n * sizeof(int)), *b = a + n * n, *c = b + n * n;

  /* No two elements of a matrix are alike and none is 0, so no page can pass for another. */
  for (unsigned i = 0; i < n * n; i++) a[i] = i + 1, b[i] = 2 * i + 1, c[i] = i + 1;
  /* With j innermost every matrix is walked along its rows, a page after another. */
  for (unsigned i = 0; i < n; i++)
    for (unsigned k = 0; k < n; k++)
      for (unsigned j = 0; j < n; j++) c[i * n + j] += a[i * n + k] * b[k * n + j];

  /* The sum over k of (x + k)(y + 2nk), in closed form, modulo 2^32. */
  unsigned sum = n * (n - 1) / 2, squares = (n - 1) * n * (2 * n - 1) / 6;
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j < n; j++) {
      unsigned x = i * n + 1, y = 2 * j + 1;
      if (c[i * n + j] != x + j + n * x * y + (2 * n * x + y) * sum + 2 * n * squares) return WRONG;
    }
  return 0;
}
