/* The emulator's benchmark: a 64 x 64 matrix multiply, repeated to 1.2 billion instructions at -O0.
   The same source runs under qemu-mipsel, where LINUX is defined. */
#define N 64
#define TIMES 100

int A[N][N], B[N][N], C[N][N];

int main(void) {
  for (int time = 0; time < TIMES; time++) {
    for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++) A[i][j] = i, B[i][j] = j, C[i][j] = 0;
    for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++)
        for (int k = 0; k < N; k++) C[i][j] += A[i][k] * B[k][j];
  }
  return C[N - 1][N - 1] != N * (N - 1) * (N - 1);
}

#ifdef LINUX
void __start(void) {
  register int status __asm__("$4") = main();
  __asm__ volatile("li $2, 4001; syscall" : : "r"(status));
}
#endif
