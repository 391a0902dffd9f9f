import { messageOf, PolicyError } from '../support/errors.js';
import type { Policy, Replacer, Slots } from './policy.js';

const GUARDED = new WeakSet<Policy>();

function isSlot(slot: unknown, slots: Slots): slot is number {
  return Number.isInteger(slot) && (slot as number) >= 0 && (slot as number) < slots.count;
}

/** The same slots, but a bad argument throws instead of reading garbage. */
function checkedSlots(slots: Slots, policy: Policy): Slots {
  const checked =
    <T>(method: (slot: number) => T) =>
    (slot: number): T => {
      if (!isSlot(slot, slots))
        throw new Error(`it asked about slot ${slot}, which does not exist`);
      if (slots.page(slot) < 0) throw new Error(`it asked about slot ${slot}, which is empty`);
      return method.call(slots, slot);
    };
  return Object.freeze({
    level: slots.level,
    count: slots.count,
    get now(): number {
      return slots.now;
    },
    locked: checked(slots.locked),
    dirty: checked(slots.dirty),
    used: checked(slots.used),
    clearUsed: checked(slots.clearUsed),
    lastUse: checked(slots.lastUse),
    loadedAt: checked(slots.loadedAt),
    page: checked(slots.page),
    nextUse: checked((slot) => {
      if (!policy.needsFuture) throw new Error('it called nextUse without setting needsFuture');
      return slots.nextUse(slot);
    }),
    random(bound: number): number {
      if (Number.isInteger(bound) && bound >= 1 && bound <= 2 ** 32) return slots.random(bound);
      throw new Error(`it called random(${bound}), which needs a whole number from 1 to 2^32`);
    },
  });
}

function guardedReplacer(policy: Policy, slots: Slots): Replacer {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (thrown) {
      const level = slots.level === 'tlb' ? 'in the TLB' : 'in memory';
      throw new PolicyError(
        `policy ${policy.name} failed at reference ${slots.now}, ${level}: ${messageOf(thrown)}`,
      );
    }
  };
  const inner = attempt(() => {
    const made = policy.create(checkedSlots(slots, policy));
    if (typeof made?.victim === 'function') return made;
    throw new Error('create() must return an object with a victim() method');
  });
  const legal = (slot: unknown): number => {
    if (!isSlot(slot, slots)) {
      const named = typeof slot === 'string' ? `"${slot}"` : String(slot);
      throw new Error(`it named slot ${named}, but the slots are 0 to ${slots.count - 1}`);
    }
    if (slots.locked(slot)) throw new Error(`it named slot ${slot}, which is locked`);
    return slot + 0; // Turns -0 into 0.
  };
  return {
    victim: (incoming) => attempt(() => legal(inner.victim(incoming))),
    loaded: inner.loaded && ((slot) => attempt(() => inner.loaded?.(slot))),
    hit: inner.hit && ((slot, write) => attempt(() => inner.hit?.(slot, write))),
    get hand(): number | undefined {
      return attempt(() => inner.hand);
    },
  };
}

/** `policy`, with whatever it does wrong turned into a PolicyError that says where. */
export function guarded(policy: Policy): Policy {
  if (GUARDED.has(policy)) return policy;
  const { name, summary, needsFuture } = policy;
  const result: Policy = {
    name,
    summary,
    needsFuture,
    create: (slots) => guardedReplacer(policy, slots),
  };
  GUARDED.add(result);
  return result;
}
