import type { Policy } from './policy.js';

export const random: Policy = {
  name: 'random',
  summary: "any page, uniformly, from the run's seed",
  create: (slots) => ({
    victim(): number {
      for (;;) {
        const slot = slots.random(slots.count);
        if (!slots.locked(slot)) return slot;
      }
    },
  }),
};
