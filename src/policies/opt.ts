import type { Policy, Replacer, Slots } from './policy.js';
import { Tournament } from './tournament.js';

/** Orders slots by next use as last seen. That is out of date exactly when it lies in the past. */
class Optimal implements Replacer {
  private readonly soonest: Tournament;
  private readonly furthest: Tournament;

  constructor(private readonly slots: Slots) {
    this.soonest = new Tournament(slots.count);
    this.furthest = new Tournament(slots.count);
  }

  victim(): number {
    const { soonest } = this;
    while (soonest.keys[soonest.winner] <= this.slots.now) this.loaded(soonest.winner);
    return this.furthest.winner;
  }

  loaded(slot: number): void {
    const locked = this.slots.locked(slot);
    const nextUse = locked ? Infinity : this.slots.nextUse(slot);
    this.soonest.set(slot, nextUse);
    this.furthest.set(slot, locked ? Infinity : -nextUse);
  }
}

export const opt: Policy = {
  name: 'opt',
  summary: "Belady's optimum: the page needed furthest in the future (traces only)",
  needsFuture: true,
  create: (slots) => new Optimal(slots),
};
