import type { Change, PageNumber, ProcessEvent } from '../../kernel/vm/events.js';
import type { PageCatalog } from '../../kernel/vm/page-catalog.js';
import { Spaces } from '../../kernel/vm/spaces.js';
import { damaged } from '../ntrace/metadata.js';
import { expand } from '../ntrace/packing.js';
import type { TraceSink } from '../ntrace/player.js';

export const CHUNK_REFERENCES = 2 ** 16;

/** A stretch of a trace in the pager's terms. It is the same for every configuration. */
export interface Chunk {
  /** References, each `page id << 2 | kind & 3`. */
  readonly words: Int32Array;
  /** Pairs: how many of the words come before a change, and its place in `changes` or -1 for a switch. */
  readonly marks: Int32Array;
  readonly changes: readonly Change[];
  /** Every page id so far is below this. */
  readonly pageCount: number;
  /** See summaries.ts. */
  readonly summaries?: Int32Array;
}

/** Turns a trace into chunks. A chunk's words are valid only while it is being visited. */
export class Chunker implements TraceSink {
  private readonly spaces = new Spaces((change) => this.mark(change));
  private readonly words = new Int32Array(CHUNK_REFERENCES);
  private length = 0;
  private marks: number[] = [];
  private changes: Change[] = [];
  private readonly resolved = new Int32Array(CHUNK_REFERENCES);

  constructor(private readonly visit: (chunk: Chunk) => void) {}

  get catalog(): PageCatalog {
    return this.spaces.catalog;
  }

  event(event: ProcessEvent): void {
    this.spaces.apply(event);
  }

  declare(page: PageNumber): void {
    this.spaces.running.declare(page);
  }

  references(words: Int32Array): void {
    this.inParts(words.length, (from, to) =>
      this.resolve(words.subarray(from, to), this.words, this.length),
    );
  }

  indexedReferences(table: Int32Array, indices: Uint8Array | Uint16Array): boolean {
    // The table is in order of first use, so pages get the ids that `references` would give them.
    const resolved = this.resolved.subarray(0, table.length);
    this.resolve(table, resolved, 0);
    let isValid = true;
    this.inParts(indices.length, (from, to) => {
      isValid &&= expand(resolved, indices.subarray(from, to), this.words.subarray(this.length));
    });
    return isValid;
  }

  /** Passes on what is left. Call it at the end of the trace. */
  flush(): void {
    const { length, marks, changes } = this;
    if (length + marks.length === 0) return;
    const pageCount = this.catalog.count;
    this.visit({
      words: this.words.subarray(0, length),
      marks: Int32Array.from(marks),
      changes,
      pageCount,
    });
    this.length = 0;
    this.marks = [];
    this.changes = [];
  }

  private mark(change: Change): void {
    this.marks.push(this.length, change.type === 'switch' ? -1 : this.changes.push(change) - 1);
    if (this.marks.length >= CHUNK_REFERENCES) this.flush();
  }

  /** Has `append` add `count` words, in parts that each fit the chunk. */
  private inParts(count: number, append: (from: number, to: number) => void): void {
    for (let from = 0; from < count; ) {
      const to = Math.min(count, from + CHUNK_REFERENCES - this.length);
      append(from, to);
      this.length += to - from;
      from = to;
      if (this.length === CHUNK_REFERENCES) this.flush();
    }
  }

  private resolve(words: Int32Array, into: Int32Array, offset: number): void {
    const space = this.spaces.running;
    let { ids } = space;
    for (let at = 0; at < words.length; at++) {
      const name = words[at] >>> 3;
      let page = name < ids.length ? ids[name] : -1;
      if (page < 0) {
        page = space.resolve(name);
        if (page < 0)
          throw damaged(`process ${space.exec.pid} references a page that it does not have`);
        ids = space.ids;
      }
      into[offset + at] = (page << 2) | (words[at] & 3);
    }
  }
}
