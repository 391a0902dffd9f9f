/**
 * The kinds of memory reference. Bit 0 means a write and bit 1 the kernel. `kind & 3` is all that
 * paging depends on: to the MMU a fetch is a read.
 */
export const enum Kind {
  Read = 0,
  Write = 1,
  KernelRead = 2,
  KernelWrite = 3,
  Fetch = 4,
}

/** How event text spells each kind, indexed by its value. */
export const KIND_NAMES = ['R', 'W', 'KR', 'KW', 'X'] as const;
