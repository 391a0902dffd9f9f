import type { PageCatalog, PageFlags } from '../../kernel/vm/page-catalog.js';
import { grown, vacant } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { grouped } from '../../support/text.js';
import type { Trace } from '../ntrace/trace.js';
import { type Chunk, Chunker } from './chunks.js';
import { Summariser } from './summaries.js';

/** One pass over a trace's chunks. */
export interface Pass<Pages extends PageFlags = PageFlags> {
  /** Covers the pages of every chunk visited so far. */
  readonly pages: Pages;
  eachChunk(visit: (chunk: Chunk) => void): void;
}

/** Decodes as it goes, in constant memory. Summaries pay only when several pagers use them. */
export function streamed(trace: Pick<Trace, 'read'>, summarise = false): Pass<PageCatalog> {
  const summariser = summarise ? new Summariser() : undefined;
  let visitor: (chunk: Chunk) => void;
  const chunker = new Chunker((chunk) =>
    visitor({ ...chunk, summaries: summariser?.summarise(chunk) }),
  );
  return {
    pages: chunker.catalog,
    eachChunk(visit): void {
      visitor = visit;
      trace.read(chunker);
      chunker.flush();
    },
  };
}

/** A whole trace, decoded and summarised, in memory that worker threads share. */
export interface Decoded extends PageFlags {
  readonly chunks: readonly Chunk[];
}

function shared(array: Int32Array): Int32Array {
  const copy = new Int32Array(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

export function decode(trace: Pick<Trace, 'read'>, summarise = true): Decoded {
  const pass = streamed(trace, summarise);
  const chunks: Chunk[] = [];
  pass.eachChunk((chunk) => {
    const { words, marks, summaries } = chunk;
    chunks.push({
      ...chunk,
      words: shared(words),
      marks: shared(marks),
      summaries: summaries && shared(summaries),
    });
  });
  return { chunks, flags: shared(pass.pages.flags) };
}

export function stored(decoded: Decoded): Pass {
  return {
    pages: decoded,
    eachChunk(visit): void {
      for (const chunk of decoded.chunks) visit(chunk);
    },
  };
}

export const MAX_FUTURE = 2 ** 32 - 1;

/** Links each word to the one before it on the same page. `last` holds positions as unsigned. */
function link(words: Int32Array, base: number, last: Int32Array, future: Uint32Array): void {
  for (let at = 0; at < words.length; at++) {
    const page = words[at] >> 2;
    if (last[page] !== -1) future[last[page] >>> 0] = base + at + 1;
    last[page] = base + at;
  }
}

/** For each reference, the number of the next one to its page, or 0: four bytes a reference. */
export function futureOf(pass: Pass, references: number): Uint32Array {
  if (references > MAX_FUTURE) {
    throw new InputError(
      `a policy that needs the future takes at most ${grouped(MAX_FUTURE)} references`,
    );
  }
  const future = new Uint32Array(new SharedArrayBuffer(4 * references));
  let last = vacant(0);
  let base = 0;
  pass.eachChunk(({ words, pageCount }) => {
    last = grown(last, pageCount);
    link(words, base, last, future);
    base += words.length;
  });
  return future;
}
