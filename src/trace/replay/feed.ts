import { SWITCH } from '../../kernel/vm/events.js';
import type { Pager } from '../../kernel/vm/pager.js';
import type { Mmu } from '../../machine/mmu.js';
import type { Chunk } from './chunks.js';
import { blockAt, FAN_BITS, LEAF_BITS, LEVELS } from './summaries.js';

// Replay's stand-in for the CPU: it does what the hardware does on a hit, and traps on a miss.
// `base` is always the number of references before the chunk.

function step(pager: Pager, words: Int32Array, from: number, to: number, base: number): void {
  const { mmu } = pager;
  const { hits, lastUse } = mmu;
  let now = base + from;
  for (let at = from; at < to; at++) {
    const word = words[at];
    const frame = hits[word];
    if (frame >= 0) lastUse[frame] = ++now;
    else {
      mmu.now = now++;
      pager.reference(word >> 2, word & 3, word >> 2);
    }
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
