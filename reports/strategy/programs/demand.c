/* demand: touches 8 pages of a space larger than memory, and checks that exactly 8 are loaded. */
#include "common.h"

#define TOUCHED 8

int main(void) {
  int stride = GetNumPages() / 4 + 1, step = stride * GetPageSize(), sum = 0;
  volatile char *base = whole_pages(0, 0, TOUCHED * stride);

  int faults = GetDataFaults();
  for (int i = 0; i < TOUCHED; i++) sum += base[i * step];
  faults = GetDataFaults() - faults;

  printf("%d of %d pages touched, %d loaded\n", TOUCHED, TOUCHED * stride, faults);
  return sum == 0 && faults == TOUCHED ? 0 : WRONG;
}
