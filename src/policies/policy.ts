/**
 * What a policy can see: the frames of memory, or the entries of the TLB. Slots are numbered from 0.
 * Times are reference numbers, counted from 1.
 */
export interface Slots {
  readonly level: 'frames' | 'tlb';
  readonly count: number;
  /** The number of the reference being served. */
  readonly now: number;
  /** A locked slot must never be the victim. It is locked from its load until it is freed. */
  locked(slot: number): boolean;
  dirty(slot: number): boolean;
  /** The use bit, which every reference sets. The TLB and the frames each have their own. */
  used(slot: number): boolean;
  clearUsed(slot: number): void;
  /** When the slot's page was last referenced. */
  lastUse(slot: number): number;
  /** When the slot was filled. */
  loadedAt(slot: number): number;
  /** When the slot's page will next be referenced, or Infinity. Only with `needsFuture`. */
  nextUse(slot: number): number;
  /** A number that identifies the slot's page among all pages of all processes. */
  page(slot: number): number;
  /** A whole number from 0 to `bound - 1`, drawn from the run's seed. */
  random(bound: number): number;
}

/** A policy at work on one set of slots. */
export interface Replacer {
  /**
   * Names the slot to empty for the page `incoming`. Asked only when every slot is full and at least
   * one is unlocked.
   */
  victim(incoming: number): number;
  /** The slot has a new page. Slots are also emptied without a victim being asked for. */
  loaded?(slot: number): void;
  /** A reference found its page in the slot. Having this hook turns off the fast paths. */
  hit?(slot: number, write: boolean): void;
  /** Where the next search starts, if the policy has a hand; `nachos explain` shows it. */
  readonly hand?: number;
}

/** A replacement policy. A plug-in module has one as its default export. */
export interface Policy {
  readonly name: string;
  /** One line for `nachos list`. */
  readonly summary?: string;
  /** Set this to use `nextUse`. The policy then works only on traces. */
  readonly needsFuture?: boolean;
  /** Called once for the frames and once for the TLB, in every run. Keep all state in the result. */
  create(slots: Slots): Replacer;
}
