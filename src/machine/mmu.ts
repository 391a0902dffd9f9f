import { grown, vacant } from '../support/arrays.js';

/**
 * The software-managed TLB, and the marks a reference leaves on a frame.
 *
 * An entry maps a key to a frame. The key is a virtual page number on the live machine and a page
 * id in replay; the MMU cannot tell. A hit is one load from `hits` and one store to `lastUse`, which
 * the CPU and the replayer do inline. Everything else traps to the kernel.
 */
export class Mmu {
  /** References so far. While one is being served, its 1-based number. */
  now = 0;
  /** Per frame, the number of its latest reference. Use bits and LRU order derive from it. */
  readonly lastUse: Float64Array;
  readonly dirty: Uint8Array;
  /** Per TLB slot, its frame, or -1 if invalid. */
  readonly frameAt: Int32Array;
  /** Per frame, the key that reaches it, or -1. */
  readonly keyOf: Int32Array;
  /**
   * The TLB by key: `index[key << 2 | kind & 3]` is a frame or -1. A write is entered only once the
   * frame is dirty, so the first write traps and a hit never touches the dirty bit. Kernel
   * references are never entered.
   */
  index = vacant(0);
  /** What the hit path consults: `index`, or nothing but -1 when every reference must trap. */
  hits = this.index;
  /** Whether every reference must trap. Set it before reserving any key. */
  trapAll = false;

  private readonly slotOf: Int32Array;
  /** The frames mapped since the last flush, each listed once, so a flush costs what was used. */
  private readonly mapped: number[] = [];
  private readonly isListed: Uint8Array;

  constructor(frames: number, tlbEntries: number) {
    this.lastUse = new Float64Array(frames);
    this.dirty = new Uint8Array(frames);
    this.keyOf = vacant(frames);
    this.slotOf = vacant(frames);
    this.isListed = new Uint8Array(frames);
    this.frameAt = vacant(tlbEntries);
  }

  /** Makes room for keys below `count`. May replace `index` and `hits`. */
  reserveKeys(count: number): void {
    this.index = grown(this.index, count * 4);
    this.hits = this.trapAll ? grown(this.hits, count * 4) : this.index;
  }

  /** The TLB slot that maps `frame`, or -1. */
  slotFor(frame: number): number {
    return this.slotOf[frame];
  }

  /** Maps `key` to `frame` in an invalid slot; without a TLB the slot is -1 and room is unlimited. */
  map(slot: number, key: number, frame: number): void {
    if (slot >= 0) this.frameAt[slot] = frame;
    this.slotOf[frame] = slot;
    this.keyOf[frame] = key;
    this.index[key << 2] = frame;
    if (this.dirty[frame] !== 0) this.index[(key << 2) | 1] = frame;
    if (this.isListed[frame] === 0) {
      this.isListed[frame] = 1;
      this.mapped.push(frame);
    }
  }

  /** Removes the mapping to `frame`, if any. Returns the TLB slot this freed, or -1. */
  unmap(frame: number): number {
    const key = this.keyOf[frame];
    if (key < 0) return -1;
    const slot = this.slotOf[frame];
    if (slot >= 0) this.frameAt[slot] = -1;
    this.index[key << 2] = this.index[(key << 2) | 1] = -1;
    this.keyOf[frame] = this.slotOf[frame] = -1;
    return slot;
  }

  flush(): void {
    for (const frame of this.mapped) {
      this.unmap(frame);
      this.isListed[frame] = 0;
    }
    this.mapped.length = 0;
  }

  markDirty(frame: number): void {
    this.dirty[frame] = 1;
    const key = this.keyOf[frame];
    if (key >= 0) this.index[(key << 2) | 1] = frame;
  }
}
