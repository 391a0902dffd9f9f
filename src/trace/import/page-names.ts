import type { PageNumber } from '../../kernel/vm/events.js';
import { toPageNumber } from '../../kernel/vm/ranges.js';

/** The 64-bit number with these halves. */
export function pageNumberOf(high: number, low: number): PageNumber {
  if (high >>> 21 === 0) return high * 2 ** 32 + (low >>> 0);
  return toPageNumber((BigInt(high >>> 0) << 32n) | BigInt(low >>> 0));
}

/**
 * Numbers one process's 64-bit pages in order of first appearance. A hash table over both halves:
 * no bit is dropped, no page stands for "empty", and nothing is allocated for a page seen before.
 */
export class PageNames {
  count = 0;
  /** Triples: the high half, the low half, and the name plus 1, which is 0 in an empty bucket. */
  private buckets = new Int32Array(3 * 16);
  private bits = 4;

  /** The page's name, or -1. */
  find(high: number, low: number): number {
    return this.buckets[this.bucketOf(high, low) + 2] - 1;
  }

  add(high: number, low: number): number {
    if (2 * this.count >= 1 << this.bits) {
      const old = this.buckets;
      this.buckets = new Int32Array(3 << ++this.bits);
      for (let at = 0; at < old.length; at += 3)
        if (old[at + 2] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
    }
    this.put(high, low, ++this.count);
    return this.count - 1;
  }

  private put(high: number, low: number, value: number): void {
    const at = this.bucketOf(high, low);
    this.buckets[at] = high;
    this.buckets[at + 1] = low;
    this.buckets[at + 2] = value;
  }

  private bucketOf(high: number, low: number): number {
    const { buckets } = this;
    const mixed = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
    let at = 3 * (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> (32 - this.bits));
    while (buckets[at + 2] !== 0 && (buckets[at] !== high || buckets[at + 1] !== low)) {
      at = at + 3 === buckets.length ? 0 : at + 3;
    }
    return at;
  }
}
