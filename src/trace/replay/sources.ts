import type { PageCatalog, PageFlags } from '../../kernel/vm/page-catalog.js';
import { sharedCopy } from '../../support/arrays.js';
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

export function decode(trace: Pick<Trace, 'read'>, summarise = true): Decoded {
  const pass = streamed(trace, summarise);
  const chunks: Chunk[] = [];
  pass.eachChunk((chunk) => {
    const { words, marks, summaries } = chunk;
    chunks.push({
      ...chunk,
      words: sharedCopy(words),
      marks: sharedCopy(marks),
      summaries: summaries && sharedCopy(summaries),
    });
  });
  return { chunks, flags: sharedCopy(pass.pages.flags) };
}

export function stored(decoded: Decoded): Pass {
  return {
    pages: decoded,
    eachChunk(visit): void {
      for (const chunk of decoded.chunks) visit(chunk);
    },
  };
}
