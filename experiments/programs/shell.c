/* shell: runs the programs typed at its prompt; "&" does not wait, and "exit" or end of input ends it. */
#include "common.h"
#include "string.h"

#define MAX_WORDS 32

char line[512];

int main(void) {
  for (;;) {
    printf("$ ");
    int length = Read(line, sizeof line - 1, ConsoleInput), count = 0;
    if (length <= 0) return 0;
    if (length == sizeof line - 1 && line[length - 1] != '\n') {
      while (Read(line, 1, ConsoleInput) == 1 && line[0] != '\n') continue;
      puts("the line is too long");
      continue;
    }

    char *words[MAX_WORDS];
    line[length] = 0;
    for (int i = 0; i < length; i++) {
      if ((unsigned char)line[i] <= ' ') line[i] = 0;
      else if ((i == 0 || line[i - 1] == 0) && count++ < MAX_WORDS) words[count - 1] = line + i;
    }
    if (count > MAX_WORDS) puts("too many words");
    if (count == 0 || count > MAX_WORDS) continue;
    if (strcmp(words[0], "exit") == 0) return 0;

    int waits = count == 1 || strcmp(words[count - 1], "&") != 0;
    SpaceId child = ExecV(waits ? count : count - 1, words);
    if (child == ENOENT) printf("%s: not found\n", words[0]);
    else if (child < 0) printf("%s: cannot start (error %d)\n", words[0], child);
    else if (waits) printf("[%d] exited with %d\n", child, Join(child));
    else printf("[%d] started\n", child);
  }
}
