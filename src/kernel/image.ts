import { HotCode } from '../machine/translator/hot-code.js';
import { InputError } from '../support/errors.js';
import { grouped } from '../support/text.js';
import type { Executable } from './loaders/executable.js';
import { MAX_SPACE_PAGES } from './vm/address-space.js';
import type { ExecEvent, PageRanges } from './vm/events.js';
import { merged, without } from './vm/ranges.js';

/** Bytes in one address space, shared regions included. */
const MAX_SPACE_BYTES = 2 ** 30;

export function maxPages(pageSize: number): number {
  return Math.min(MAX_SPACE_PAGES, MAX_SPACE_BYTES / pageSize);
}

export interface Contents {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Copies whatever part of `contents` falls in the window that starts at `address`. */
export function overlay(window: Uint8Array, address: number, contents: Contents): void {
  const skip = address - contents.address;
  if (skip >= contents.bytes.length || -skip >= window.length) return;
  window.set(contents.bytes.subarray(Math.max(skip, 0), skip + window.length), Math.max(-skip, 0));
}

/** An executable laid out in pages. Every process that runs it shares this, and its translated code. */
export class Image {
  readonly layout: Required<Omit<ExecEvent, 'type' | 'pid'>>;
  /** Where the segments end. The stack may grow down to here. */
  readonly end: number;
  readonly top: number;
  readonly code: HotCode;

  /** Throws an InputError if the address space would pass the limit. */
  constructor(
    readonly executable: Executable,
    private readonly pageSize: number,
    stack: number,
    hotAfter: number,
  ) {
    const { segments } = executable;
    this.end = Math.max(...segments.map(({ address, size }) => address + size));
    const pages = Math.ceil((this.end + stack) / pageSize);
    if (pages > maxPages(pageSize)) {
      throw new InputError(
        `its address space would be ${grouped(pages)} pages, and the limit is ${grouped(maxPages(pageSize))}`,
      );
    }
    this.top = pages * pageSize;
    const stackArea = { address: this.top - stack, size: stack };
    const writable = this.pagesOf([...segments.filter((segment) => segment.isWritable), stackArea]);
    const code = this.pagesOf(segments.filter((segment) => segment.isCode));
    const readonly = without(
      this.pagesOf(segments.filter((segment) => !segment.isWritable)),
      writable,
    );
    const inFile = this.pagesOf(
      segments.map(({ address, bytes }) => ({ address, size: bytes.length })),
    );
    this.layout = { pages, code, readonly, data: without(inFile, merged([...code, ...readonly])) };
    this.code = this.hotCode(without(code, writable), hotAfter);
  }

  /** Fills `window` with what the executable puts at `address`. */
  read(window: Uint8Array, address: number): void {
    window.fill(0);
    for (const segment of this.executable.segments) overlay(window, address, segment);
  }

  functionAt(pc: number): string | undefined {
    const { functions } = this.executable;
    return functions.find(({ address, size }) => pc >= address && pc < address + size)?.name;
  }

  private pagesOf(areas: readonly { address: number; size: number }[]): PageRanges {
    const pageAt = (address: number): number => Math.floor(address / this.pageSize);
    const filled = areas.filter(({ size }) => size > 0);
    return merged(filled.map(({ address, size }) => [pageAt(address), pageAt(address + size - 1)]));
  }

  /** Programs have one run of read-only code; were there more, the others would be interpreted. */
  private hotCode(readOnlyCode: PageRanges, hotAfter: number): HotCode {
    const [first, last] = (readOnlyCode[0] ?? [0, -1]).map(Number);
    const bytes = new Uint8Array((last + 1 - first) * this.pageSize);
    this.read(bytes, first * this.pageSize);
    return new HotCode(first * this.pageSize, new Int32Array(bytes.buffer), hotAfter);
  }
}
