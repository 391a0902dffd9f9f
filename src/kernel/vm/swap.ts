import { Disk } from '../../machine/disk.js';
import { grown, vacant } from '../../support/arrays.js';
import type { SwapPages } from '../config.js';
import { FreeList } from './free-list.js';

/** The swap disk's bookkeeping: slots promised to processes, and slots that hold a page. */
export class Swap {
  readonly disk = new Disk();
  readonly capacity: number;
  reserved = 0;
  /** Per page, its slot or -1. A page gets one when first written out and keeps it for life. */
  slotOf = vacant(0);
  private readonly free = new FreeList(2 ** 30);

  constructor(pages: SwapPages) {
    this.capacity = pages === 'unlimited' ? Infinity : pages;
  }

  get slotsInUse(): number {
    return this.free.taken;
  }

  reservePages(count: number): void {
    this.slotOf = grown(this.slotOf, count);
  }

  /** The page's slot, the lowest free one if it has none. Its reservation guarantees there is one. */
  slotFor(page: number): number {
    if (this.slotOf[page] < 0) this.slotOf[page] = this.free.take();
    return this.slotOf[page];
  }

  release(page: number): void {
    if (this.slotOf[page] >= 0) this.free.give(this.slotOf[page]);
    this.slotOf[page] = -1;
  }
}
