import { SWITCH } from '../../kernel/vm/events.js';
import type { Pager } from '../../kernel/vm/pager.js';
import type { Mmu } from '../../machine/mmu.js';
import type { Chunk } from './chunks.js';
import { blockAt, FAN_BITS, LEAF_BITS, LEVELS } from './summaries.js';

// Replay's stand-in for the CPU: it does what the hardware does on a hit, and traps on a miss.
// `base` is always the number of references before the chunk.

/**
 * Stamps the hits from `from` on, and returns where the first miss is, or `to`. It takes four at a
 * time because V8 checks each typed array afresh in every turn of a loop, at more cost than a hit.
 */
function hit(
  { hits, lastUse }: Mmu,
  words: Int32Array,
  from: number,
  to: number,
  base: number,
): number {
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const now = base + at;
    const a = hits[words[at]];
    if (a < 0) return at;
    lastUse[a] = now + 1;
    const b = hits[words[at + 1]];
    if (b < 0) return at + 1;
    lastUse[b] = now + 2;
    const c = hits[words[at + 2]];
    if (c < 0) return at + 2;
    lastUse[c] = now + 3;
    const d = hits[words[at + 3]];
    if (d < 0) return at + 3;
    lastUse[d] = now + 4;
  }
  for (; at < to && hits[words[at]] >= 0; at++) lastUse[hits[words[at]]] = base + at + 1;
  return at;
}

function step(pager: Pager, words: Int32Array, from: number, to: number, base: number): void {
  const { mmu } = pager;
  for (let at = from; at < to; at++) {
    at = hit(mmu, words, at, to, base);
    if (at === to) return;
    mmu.now = base + at;
    pager.reference(words[at] >> 2, words[at] & 3, words[at] >> 2);
  }
}

/** Applies a block's summary if all its references would hit. */
function skip({ hits, lastUse }: Mmu, summaries: Int32Array, block: number, base: number): boolean {
  const start = summaries[block];
  const end = summaries[block + 1];
  if (start === 0) return false;
  for (let pair = start; pair < end; pair += 2) if (hits[summaries[pair]] < 0) return false;
  for (let pair = end - 2; pair >= start; pair -= 2) {
    lastUse[hits[summaries[pair]]] = base + summaries[pair + 1] + 1;
  }
  return true;
}

/** Takes the largest block that can be skipped at each point, and steps through a leaf if none can. */
function leap(
  pager: Pager,
  { words }: Chunk,
  summaries: Int32Array,
  from: number,
  to: number,
  base: number,
): void {
  for (let at = from; at < to; ) {
    let next = at;
    for (let level = LEVELS - 1; level >= 0 && next === at; level--) {
      const size = 1 << (LEAF_BITS + FAN_BITS * level);
      const fits = (at & (size - 1)) === 0 && at + size <= to;
      if (fits && skip(pager.mmu, summaries, blockAt(level, at), base)) next = at + size;
    }
    if (next === at) {
      next = Math.min(to, (at | ((1 << LEAF_BITS) - 1)) + 1);
      step(pager, words, at, next, base);
    }
    at = next;
  }
}

/** Gives a pager a chunk's references and changes, in order. */
export function feed(pager: Pager, chunk: Chunk): void {
  const { words, marks, changes, summaries } = chunk;
  const base = pager.mmu.now;
  pager.mmu.reserveKeys(chunk.pageCount);
  for (let mark = 0, from = 0; mark <= marks.length; mark += 2) {
    const to = mark < marks.length ? marks[mark] : words.length;
    if (summaries) leap(pager, chunk, summaries, from, to, base);
    else step(pager, words, from, to, base);
    pager.mmu.now = base + to;
    if (mark < marks.length) pager.apply(marks[mark + 1] < 0 ? SWITCH : changes[marks[mark + 1]]);
    from = to;
  }
}
