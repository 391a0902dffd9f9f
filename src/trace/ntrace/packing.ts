import { TAPE_WORDS } from '../../machine/tape.js';
import { damaged, type Item, readItems, toJson } from './metadata.js';

// A data frame holds its items, a table of its distinct words, and an index into the table for each
// word. Indices of one or two bytes leave deflate a quarter or a half of the work.

const COUNTS_BYTES = 12;
const BUCKET_BITS = 17;

function indexWidth(distinct: number): 1 | 2 {
  return distinct <= 256 ? 1 : 2;
}

export class Packer {
  private readonly table = new Int32Array(TAPE_WORDS);
  private readonly indices = new Uint16Array(TAPE_WORDS);
  /** An open-addressing hash from a word to its place in `table`, plus 1. */
  private readonly buckets = new Int32Array(2 ** BUCKET_BITS);
  private readonly bucketOf = new Int32Array(TAPE_WORDS);

  pack(words: Int32Array, items: readonly Item[]): Buffer {
    const distinct = this.tabulate(words);
    const json = toJson(items);
    const indices = this.indices.subarray(0, words.length);
    const parts = [
      Uint32Array.of(words.length, distinct, json.length),
      this.table.subarray(0, distinct),
      indexWidth(distinct) === 1 ? new Uint8Array(indices) : indices,
      json,
    ];
    return Buffer.concat(
      parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)),
    );
  }

  private tabulate(words: Int32Array): number {
    const { table, indices, buckets, bucketOf } = this;
    let distinct = 0;
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      let bucket = Math.imul(word, 0x9e3779b1) >>> (32 - BUCKET_BITS);
      while (buckets[bucket] !== 0 && table[buckets[bucket] - 1] !== word) {
        bucket = (bucket + 1) & (buckets.length - 1);
      }
      if (buckets[bucket] === 0) {
        table[distinct] = word;
        bucketOf[distinct] = bucket;
        buckets[bucket] = ++distinct;
      }
      indices[at] = buckets[bucket] - 1;
    }
    for (let entry = 0; entry < distinct; entry++) buckets[bucketOf[entry]] = 0;
    return distinct;
  }
}

export interface Unpacked {
  readonly table: Int32Array;
  readonly indices: Uint8Array | Uint16Array;
  readonly items: readonly Item[];
}

export function unpack(payload: Buffer): Unpacked {
  if (payload.length < COUNTS_BYTES) throw damaged('a frame is too short');
  const [count, distinct, jsonBytes] = [0, 4, 8].map((at) => payload.readUInt32LE(at));
  const indicesAt = COUNTS_BYTES + 4 * distinct;
  const jsonAt = indicesAt + count * indexWidth(distinct);
  if (count > TAPE_WORDS || jsonAt + jsonBytes !== payload.length)
    throw damaged('a frame has the wrong size');
  const { buffer, byteOffset } = payload.byteOffset % 4 === 0 ? payload : new Uint8Array(payload);
  const Indices = indexWidth(distinct) === 1 ? Uint8Array : Uint16Array;
  return {
    table: new Int32Array(buffer, byteOffset + COUNTS_BYTES, distinct),
    indices: new Indices(buffer as ArrayBuffer, byteOffset + indicesAt, count),
    items: readItems(payload.subarray(jsonAt)),
  };
}

/** Looks each index up in `table`. Returns false if one is outside it. */
export function expand(
  table: Int32Array,
  indices: Uint8Array | Uint16Array,
  into: Int32Array,
): boolean {
  let at = 0;
  // Four at a time, for the reason given in replay/feed.ts.
  for (; at + 4 <= indices.length; at += 4) {
    const a = table[indices[at]];
    const b = table[indices[at + 1]];
    const c = table[indices[at + 2]];
    const d = table[indices[at + 3]];
    if (a === undefined || b === undefined || c === undefined || d === undefined) return false;
    into[at] = a;
    into[at + 1] = b;
    into[at + 2] = c;
    into[at + 3] = d;
  }
  for (; at < indices.length && indices[at] < table.length; at++) into[at] = table[indices[at]];
  return at === indices.length;
}
