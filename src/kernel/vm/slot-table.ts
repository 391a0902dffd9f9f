import type { Mmu } from '../../machine/mmu.js';
import type { Policy, Replacer, Slots } from '../../policies/policy.js';
import { type Random, seededRandom } from '../../support/random.js';
import type { Level, Observer } from './events.js';
import { FreeList } from './free-list.js';

/** Knows the references to come. Only a trace can. */
export interface Foresight {
  /** The first reference to `page` after its latest, `lastUse`, which is 0 if it has had none. */
  nextUse(page: number, lastUse: number): number;
}

/** What the frames and the TLB both look through to. */
export interface SlotBacking {
  readonly mmu: Mmu;
  /** Per frame, its page or -1. */
  readonly pageIn: Int32Array;
  readonly seed: number;
  readonly foresight: Foresight | undefined;
  readonly observer: Observer | undefined;
}

/** The frames or the TLB as a set of slots: which are free, and the policy that empties the rest. */
export class SlotTable implements Slots {
  readonly count: number;
  readonly free: FreeList;
  readonly replacer: Replacer;
  readonly random: Random;
  readonly isLocked: Uint8Array;
  private readonly filledAt: Float64Array;
  /** The use bit is set when the frame's stamp is later than this, so a hit need not set it. */
  private readonly clearedAt: Float64Array;
  private readonly stamps: Float64Array;

  /** `frameAt` gives each slot's frame. */
  constructor(
    readonly level: Level,
    private readonly frameAt: Int32Array,
    private readonly backing: SlotBacking,
    policy: Policy,
  ) {
    this.count = frameAt.length;
    this.free = new FreeList(this.count);
    this.random = seededRandom(backing.seed, level);
    this.isLocked = new Uint8Array(this.count);
    this.filledAt = new Float64Array(this.count);
    this.clearedAt = new Float64Array(this.count);
    this.stamps = backing.mmu.lastUse;
    this.replacer = policy.create(this);
  }

  /** Notes that the slot has a new page, and tells the policy. */
  fill(slot: number, locked: boolean): void {
    this.isLocked[slot] = locked ? 1 : 0;
    this.filledAt[slot] = this.backing.mmu.now;
    this.clearedAt[slot] = 0;
    this.replacer.loaded?.(slot);
  }

  get now(): number {
    return this.backing.mmu.now;
  }

  locked(slot: number): boolean {
    return this.isLocked[slot] !== 0;
  }

  dirty(slot: number): boolean {
    return this.backing.mmu.dirty[this.frameAt[slot]] !== 0;
  }

  used(slot: number): boolean {
    return this.lastUse(slot) > this.clearedAt[slot];
  }

  clearUsed(slot: number): void {
    this.clearedAt[slot] = this.lastUse(slot);
    this.backing.observer?.({ type: 'clear-use', level: this.level, slot });
  }

  lastUse(slot: number): number {
    return this.stamps[this.frameAt[slot]];
  }

  loadedAt(slot: number): number {
    return this.filledAt[slot];
  }

  nextUse(slot: number): number {
    const frame = this.frameAt[slot];
    const { foresight, pageIn } = this.backing;
    return (foresight as Foresight).nextUse(pageIn[frame], this.stamps[frame]);
  }

  page(slot: number): number {
    return this.backing.pageIn[this.frameAt[slot]] ?? -1;
  }
}
