import type { Policy, Replacer, Slots } from './policy.js';
import { FEW, Tournament } from './tournament.js';

/** Orders slots by their last use as last seen. That can only be too early, so the winner is checked. */
class LeastRecentlyUsed implements Replacer {
  private readonly order: Tournament;

  constructor(private readonly slots: Slots) {
    this.order = new Tournament(slots.count);
  }

  victim(): number {
    for (;;) {
      const slot = this.order.winner;
      const lastUse = this.slots.lastUse(slot);
      if (lastUse === this.order.keys[slot]) return slot;
      this.order.set(slot, lastUse);
    }
  }

  loaded(slot: number): void {
    this.order.set(slot, this.slots.locked(slot) ? Infinity : this.slots.lastUse(slot));
  }
}

/** The same choice, by looking at every slot. */
class LeastRecentlyUsedOfFew implements Replacer {
  constructor(private readonly slots: Slots) {}

  victim(): number {
    const { slots } = this;
    let victim = 0;
    let earliest = Infinity;
    for (let slot = 0; slot < slots.count; slot++) {
      const lastUse = slots.lastUse(slot);
      if (lastUse < earliest && !slots.locked(slot)) {
        victim = slot;
        earliest = lastUse;
      }
    }
    return victim;
  }
}

export const lru: Policy = {
  name: 'lru',
  summary: 'the page referenced longest ago',
  create: (slots) =>
    slots.count <= FEW ? new LeastRecentlyUsedOfFew(slots) : new LeastRecentlyUsed(slots),
};
