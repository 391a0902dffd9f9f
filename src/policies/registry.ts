import { clock, clockCold } from './clock.js';
import { e2ndchance } from './e2ndchance.js';
import { fifo } from './fifo.js';
import { lru } from './lru.js';
import { opt } from './opt.js';
import type { Policy } from './policy.js';
import { random } from './random.js';

/** The built-in policies. A policy's place here fixes its colour in charts, so add at the end. */
export const POLICIES: readonly Policy[] = [fifo, e2ndchance, clock, clockCold, lru, opt, random];

export const POLICY_NAMES: readonly string[] = POLICIES.map((policy) => policy.name);
