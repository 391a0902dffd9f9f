/* hashtable [KEYS] [LOOKUPS]: fills a hash table, then counts lookups that favour a few keys. */
#include "common.h"

struct entry {
  unsigned key, hits;
};

struct entry storage[1024];

/* The key's entry, or the empty one where it belongs. */
static struct entry *find(struct entry *table, unsigned size, unsigned key) {
  unsigned at = (key * 2654435761u >> 8) % size;
  while (table[at].key != 0 && table[at].key != key) at = (at + 1) % size;
  return table + at;
}

int main(int argc, char **argv) {
  unsigned keys = argument(argc, argv, 1, 512, 1 << 20), size = 2 * keys;
  int lookups = argument(argc, argv, 2, 10000, 1 << 27);
  struct entry *table = workspace(storage, sizeof storage, size * sizeof *table);
  unsigned seed = 1, total = 0, found = 0;

  for (unsigned key = 1; key <= keys; key++) find(table, size, key)->key = key;
  for (int i = 0; i < lookups; i++) {
    /* Halving the range a random number of times makes the low keys popular. */
    unsigned range = keys >> next_random(&seed) % 8, key = 1 + next_random(&seed) % (range ? range : 1);
    struct entry *entry = find(table, size, key);
    if (entry->key != key) return WRONG;
    if (i % 4 == 0) entry->hits++, total += key;
  }

  for (unsigned at = 0; at < size; at++) total -= table[at].key * table[at].hits, found += table[at].key != 0;
  return total == 0 && found == keys ? 0 : WRONG;
}
