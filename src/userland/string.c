/* string.h and stdlib.h. All of the runtime is weak, so a program may bring its own of any part. */
#include "string.h"
#include "stdlib.h"
#include "syscall.h"

#define WEAK __attribute__((weak))

WEAK void *memcpy(void *to, const void *from, size_t size) {
  for (size_t i = 0; i < size; i++) ((char *)to)[i] = ((const char *)from)[i];
  return to;
}

WEAK void *memmove(void *to, const void *from, size_t size) {
  for (size_t done = 0; done < size; done++) {
    size_t i = to < from ? done : size - 1 - done;
    ((char *)to)[i] = ((const char *)from)[i];
  }
  return to;
}

WEAK void *memset(void *to, int value, size_t size) {
  for (size_t i = 0; i < size; i++) ((char *)to)[i] = value;
  return to;
}

WEAK int memcmp(const void *a, const void *b, size_t size) {
  const unsigned char *x = a, *y = b;
  for (size_t i = 0; i < size; i++)
    if (x[i] != y[i]) return x[i] - y[i];
  return 0;
}

WEAK size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

WEAK int strcmp(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return (unsigned char)*a - (unsigned char)*b;
}

WEAK char *strcpy(char *to, const char *from) { return memcpy(to, from, strlen(from) + 1); }

WEAK int atoi(const char *text) {
  while (*text == ' ' || (*text >= '\t' && *text <= '\r')) text++;
  int negative = *text == '-';
  unsigned value = 0;
  for (text += negative || *text == '+'; *text >= '0' && *text <= '9'; text++)
    value = 10 * value + (*text - '0');
  return negative ? -value : value;
}

WEAK void exit(int status) { Exit(status); }
