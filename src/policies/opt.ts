import type { Policy, Replacer, Slots } from './policy.js';
import { FEW, Tournament } from './tournament.js';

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

/** The same choice, by looking at every slot. */
class OptimalOfFew implements Replacer {
  constructor(private readonly slots: Slots) {}

  victim(): number {
    const { slots } = this;
    let victim = 0;
    let latest = 0;
    for (let slot = 0; slot < slots.count; slot++) {
      const nextUse = slots.nextUse(slot);
      if (nextUse > latest && !slots.locked(slot)) {
        victim = slot;
        latest = nextUse;
      }
    }
    return victim;
  }
}

export const opt: Policy = {
  name: 'opt',
  summary: "Belady's optimum: the page needed furthest in the future (traces only)",
  needsFuture: true,
  create: (slots) => (slots.count <= FEW ? new OptimalOfFew(slots) : new Optimal(slots)),
};
