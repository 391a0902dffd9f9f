import { Entry } from '../../machine/mmu.js';

/** A frame, with what the kernel knows of it besides. */
export class Frame extends Entry {
  /** -1 while it is free. */
  page = -1;
  /** 1 for a data page and 0 for a code page. */
  isData = 0;
  isLocked = false;
}
