import { openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt, uniqueName } from './files.js';
import { writeAll } from './streams.js';

/** A temporary file with no name, so that nothing is left of it however the process ends. */
export class Spool {
  /** The owner closes it. */
  readonly fd: number;
  size = 0;

  constructor() {
    const path = join(tmpdir(), `nachos-${uniqueName()}`);
    this.fd = attempt(`make a temporary file in ${tmpdir()}`, () => openSync(path, 'wx+', 0o600));
    unlinkSync(path);
  }

  append(bytes: Uint8Array): void {
    attempt(`write a temporary file in ${tmpdir()}`, () => writeAll(this.fd, bytes));
    this.size += bytes.length;
  }
}
