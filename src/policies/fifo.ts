import type { Policy, Replacer, Slots } from './policy.js';

/** A circular doubly linked queue: a slot can be emptied, and refilled, from anywhere in it. */
class Queue implements Replacer {
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** An extra node between the newest slot and the oldest. */
  private readonly end: number;

  constructor(private readonly slots: Slots) {
    this.end = slots.count;
    this.next = new Int32Array(slots.count + 1).map((_, slot) => slot);
    this.previous = this.next.slice();
  }

  victim(): number {
    return this.next[this.end];
  }

  loaded(slot: number): void {
    const { next, previous, end } = this;
    next[previous[slot]] = next[slot];
    previous[next[slot]] = previous[slot];
    if (this.slots.locked(slot)) {
      next[slot] = previous[slot] = slot;
      return;
    }
    next[slot] = end;
    previous[slot] = previous[end];
    next[previous[end]] = slot;
    previous[end] = slot;
  }
}

export const fifo: Policy = {
  name: 'fifo',
  summary: 'the page loaded longest ago',
  create: (slots) => new Queue(slots),
};
