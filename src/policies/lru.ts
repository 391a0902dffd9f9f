import type { Policy, Replacer, Slots } from './policy.js';
import { Tournament } from './tournament.js';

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

export const lru: Policy = {
  name: 'lru',
  summary: 'the page referenced longest ago',
  create: (slots) => new LeastRecentlyUsed(slots),
};
