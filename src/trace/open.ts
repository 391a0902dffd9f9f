import { closeSync, openSync } from 'node:fs';
import { basename } from 'node:path';
import { fileError, isFile } from '../host/files.js';
import { Spool } from '../host/spool.js';
import { setting } from '../kernel/config.js';
import { InputError, rethrowAt } from '../support/errors.js';
import { choose } from '../support/suggest.js';
import { NUMBERS, type Numbers } from './formats/format.js';
import { MAGIC, readBytes } from './ntrace/frames.js';
import { Trace } from './ntrace/trace.js';

/** How to read a trace that is not an .ntrace file. */
export interface ImportOptions {
  /** One of the names that `nachos list` gives. By default it is detected. */
  format?: string;
  /** What the numbers are, where the file leaves that open. */
  numbers?: Numbers;
  pageSize?: number;
  /** Whether an access that straddles pages references each of them. True by default. */
  split?: boolean;
  skipBadLines?: boolean;
}

function traceOf(fd: number, name: string): Trace {
  try {
    return new Trace(fd).named(name);
  } catch (thrown) {
    closeSync(fd);
    throw thrown;
  }
}

export function isNtrace(path: string): boolean {
  if (!isFile(path)) return false;
  const fd = openSync(path, 'r');
  try {
    return readBytes(fd, 0, MAGIC.length).equals(MAGIC);
  } catch {
    return false;
  } finally {
    closeSync(fd);
  }
}

/** Converts whatever is at `path`. The readers are loaded only now, to keep other commands quick. */
async function convert(path: string, name: string, options: ImportOptions): Promise<Trace> {
  const { FORMAT_NAMES, FORMATS, importText, openBytes, peek } = await import('./import/index.js');
  const wanted =
    options.format && choose('format', options.format.replace(/^tsv$/i, 'csv'), FORMAT_NAMES);
  const { start, all } = await peek(await openBytes(path), MAGIC.length);
  // Four bytes tell an .ntrace from text even when the rest of its signature is cut or mangled.
  if (start.subarray(0, 4).equals(MAGIC.subarray(0, 4))) {
    const spool = new Spool();
    for await (const piece of all) spool.append(piece);
    return traceOf(spool.fd, name);
  }
  if (wanted === 'ntrace') throw new InputError('it is not an .ntrace file');
  const trace = await importText(all, basename(name), {
    format: FORMATS.find((format) => format.name === wanted),
    numbers: options.numbers && choose('--numbers', options.numbers, NUMBERS),
    pageSize: options.pageSize,
    split: options.split ?? true,
    skipBadLines: options.skipBadLines ?? false,
  });
  trace.isConverted = true;
  return trace.named(name);
}

/**
 * Opens a trace in any format; "-" is standard input. The caller closes it. Its page size may not be
 * the one asked for: see `pageSizeConflict`.
 */
export async function openTrace(path: string, options: ImportOptions = {}): Promise<Trace> {
  const name = path === '-' ? 'standard input' : path;
  const pageSize =
    options.pageSize === undefined ? undefined : setting('pageSize', options.pageSize);
  try {
    const trace = isNtrace(path)
      ? traceOf(openSync(path, 'r'), name)
      : await convert(path, name, { ...options, pageSize });
    if (trace.trailer.references > 0) return trace;
    trace.close();
    throw new InputError('the trace is empty: it has no references');
  } catch (thrown) {
    if (thrown instanceof InputError) rethrowAt(name, thrown);
    throw fileError(`read ${name}`, thrown);
  }
}

export function pageSizeConflict(
  { header }: Trace,
  wanted: number | undefined,
): string | undefined {
  if (wanted === undefined || wanted === header.pageSize) return undefined;
  return `the trace's page size was fixed at ${header.pageSize} when it was made; record or import it again for ${wanted}`;
}

/** Opens a trace, with the page size asked for, for the length of `use`. */
export async function withTrace<T>(
  path: string,
  options: ImportOptions,
  use: (trace: Trace) => T | Promise<T>,
): Promise<T> {
  const trace = await openTrace(path, options);
  try {
    const conflict = pageSizeConflict(trace, options.pageSize);
    if (conflict) throw new InputError(`${trace.name}: ${conflict}`);
    return await use(trace);
  } finally {
    trace.close();
  }
}
