import { InputError } from '../../support/errors.js';
import { grouped } from '../../support/text.js';
import { Line } from './line.js';

export const MAX_LINE_BYTES = 2 ** 24;

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** Cuts text that arrives in pieces into lines, ended by LF, CRLF or CR, and visits those with fields. */
export class LineSplitter {
  private readonly line = new Line();
  /** The beginning of a line whose end has not arrived. */
  private held: Buffer[] = [];
  private heldBytes = 0;
  private endedWithReturn = false;

  constructor(private readonly visit: (line: Line) => void) {}

  push(piece: Uint8Array): void {
    if (piece.length === 0) return;
    const bytes = Buffer.from(piece.buffer, piece.byteOffset, piece.length);
    let start = this.endedWithReturn && bytes[0] === LINE_FEED ? 1 : 0;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > CARRIAGE_RETURN || (byte !== LINE_FEED && byte !== CARRIAGE_RETURN)) continue;
      if (this.heldBytes === 0) this.take(bytes, start, at);
      else {
        this.hold(bytes.subarray(start, at));
        this.end();
      }
      if (byte === CARRIAGE_RETURN && at + 1 < bytes.length && bytes[at + 1] === LINE_FEED) at++;
      start = at + 1;
    }
    this.hold(bytes.subarray(start));
    this.endedWithReturn = bytes[bytes.length - 1] === CARRIAGE_RETURN;
  }

  /** Ends the line that is held, as the end of the text does. */
  end(): void {
    const bytes = Buffer.concat(this.held);
    this.held = [];
    this.heldBytes = 0;
    this.take(bytes, 0, bytes.length);
  }

  private hold(bytes: Buffer): void {
    if (bytes.length > 0) this.held.push(bytes);
    this.heldBytes += bytes.length;
    if (this.heldBytes <= MAX_LINE_BYTES) return;
    throw new InputError(
      `line ${this.line.number + 1} is longer than ${grouped(MAX_LINE_BYTES)} bytes`,
    );
  }

  private take(bytes: Buffer, start: number, end: number): void {
    this.line.advance(bytes, start, end);
    if (this.line.count > 0) this.visit(this.line);
  }
}
