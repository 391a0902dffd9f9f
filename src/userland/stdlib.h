#ifndef NACHOS_STDLIB_H
#define NACHOS_STDLIB_H

#include <stddef.h>

int atoi(const char *text);
void exit(int status) __attribute__((noreturn));

#endif
