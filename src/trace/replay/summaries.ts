import { grown, vacant } from '../../support/arrays.js';
import { CHUNK_REFERENCES, type Chunk } from './chunks.js';

// A block of references that all hit changes nothing but the stamps of its pages. So each block is
// summarised by its distinct words and where each last occurs, and replay applies the summary
// instead whenever the MMU would hit on them all. Blocks nest, eight to a parent.
//
// A chunk's summaries are one array. It begins with a start and an end for each block, level by
// level; between those lie the block's (word, position) pairs, latest first. A start of 0 means
// that the block has no summary.

export const LEVELS = 4;
export const LEAF_BITS = 7;
export const FAN_BITS = 3;

/** Per level, where its blocks' starts and ends begin; then the end of them all. */
const DIRECTORY = new Int32Array(LEVELS + 1);
for (let level = 0; level < LEVELS; level++) {
  DIRECTORY[level + 1] =
    DIRECTORY[level] + 2 * (CHUNK_REFERENCES >> (LEAF_BITS + FAN_BITS * level));
}

/** Where the start and end are of the block at `level` that holds `position`. */
export function blockAt(level: number, position: number): number {
  return DIRECTORY[level] + 2 * (position >> (LEAF_BITS + FAN_BITS * level));
}

export class Summariser {
  private readonly out = new Int32Array(DIRECTORY[LEVELS] + (LEVELS + 2) * CHUNK_REFERENCES);
  private length = 0;
  /** Per word, the last block that it was seen in. */
  private seen = vacant(0);
  private block = 0;

  /** The chunk's summaries, valid until the next call. */
  summarise({ words, pageCount }: Chunk): Int32Array {
    const { out } = this;
    this.seen = grown(this.seen, 4 * pageCount);
    this.length = DIRECTORY[LEVELS];
    out.fill(0, 0, this.length);
    for (let level = 0; level < LEVELS; level++) {
      const size = 1 << (LEAF_BITS + FAN_BITS * level);
      for (let from = 0; from + size <= words.length; from += size) {
        const start = this.length;
        this.block = (this.block + 1) & 0x3fffffff;
        if (this.block === 0) this.seen.fill(-1);
        const isWhole =
          level === 0 ? this.scan(words, from, from + size) : this.merge(level, from, size);
        // A summary of more than half as many words as its block would save nothing.
        if (isWhole && this.length - start <= size) {
          out[blockAt(level, from)] = start;
          out[blockAt(level, from) + 1] = this.length;
        } else this.length = start;
      }
    }
    return out.subarray(0, this.length);
  }

  private scan(words: Int32Array, from: number, to: number): true {
    const { out, seen, block } = this;
    let { length } = this;
    for (let at = to - 1; at >= from; at--) {
      const word = words[at];
      if (seen[word] === block) continue;
      seen[word] = block;
      out[length++] = word;
      out[length++] = at;
    }
    this.length = length;
    return true;
  }

  /** Joins the summaries of a block's children. Returns false if one has none. */
  private merge(level: number, from: number, size: number): boolean {
    const { out, seen, block } = this;
    for (
      let child = blockAt(level - 1, from + size - 1);
      child >= blockAt(level - 1, from);
      child -= 2
    ) {
      if (out[child] === 0) return false;
      for (let pair = out[child]; pair < out[child + 1]; pair += 2) {
        if (seen[out[pair]] === block) continue;
        seen[out[pair]] = block;
        out[this.length++] = out[pair];
        out[this.length++] = out[pair + 1];
      }
    }
    return true;
  }
}
