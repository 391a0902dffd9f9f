import { closeSync, fstatSync } from 'node:fs';
import { forEachBlock, writeFile } from '../../host/files.js';
import { writeAll } from '../../host/streams.js';
import { InputError, rethrowAt } from '../../support/errors.js';
import {
  decodeFrame,
  FOOTER_BYTES,
  FrameType,
  MAGIC,
  readBytes,
  SIGNATURE_BYTES,
  truncated,
  VERSION,
} from './frames.js';
import { damaged, type Header, readHeader, readTrailer, type Trailer } from './metadata.js';
import { unpack } from './packing.js';
import { Player, type TraceSink } from './player.js';

/**
 * An open .ntrace file. A trace in any other format is converted to one before it is used. Reads
 * name their position, so worker threads can each make a Trace of the same descriptor.
 */
export class Trace {
  readonly header: Header;
  readonly trailer: Trailer;
  /** What error messages call it. */
  name = 'the trace';
  /** Whether it was made just now from text, and not found as an .ntrace. */
  isConverted = false;
  private readonly dataStart: number;
  private readonly dataEnd: number;

  constructor(readonly fd: number) {
    const start = readBytes(fd, 0, SIGNATURE_BYTES);
    const version = start.readUInt32LE(MAGIC.length);
    if (!start.subarray(0, MAGIC.length).equals(MAGIC) || version < 1)
      throw damaged('its signature is wrong');
    if (version > VERSION) {
      throw new InputError(
        `the trace has format version ${version}, newer than the ${VERSION} that this release reads; upgrade nachos-lab`,
      );
    }
    const limit = fstatSync(fd).size - FOOTER_BYTES;
    this.dataEnd = Number(readBytes(fd, limit, FOOTER_BYTES).readBigUInt64LE());
    if (this.dataEnd < SIGNATURE_BYTES || this.dataEnd >= limit) throw truncated();
    const last = decodeFrame(fd, FrameType.Trailer, this.dataEnd, limit);
    if (last.end !== limit) throw damaged('there are bytes after its last frame');
    const first = decodeFrame(fd, FrameType.Header, SIGNATURE_BYTES, this.dataEnd);
    this.header = readHeader(first.payload);
    this.trailer = readTrailer(last.payload);
    this.dataStart = first.end;
  }

  named(name: string): this {
    this.name = name;
    return this;
  }

  /** Reads the whole trace into `sink`. Throws at the first damage, so discard what came before. */
  read(sink: TraceSink): void {
    const player = new Player(sink, this.trailer);
    try {
      for (let offset = this.dataStart; offset < this.dataEnd; ) {
        const { payload, end } = decodeFrame(this.fd, FrameType.Data, offset, this.dataEnd);
        player.play(unpack(payload));
        offset = end;
      }
      if (player.references < this.trailer.references)
        throw damaged('it has fewer references than it says');
    } catch (thrown) {
      rethrowAt(this.name, thrown);
    }
  }

  save(path: string): void {
    writeFile(path, (fd) => forEachBlock(this.fd, (block) => writeAll(fd, block)));
  }

  close(): void {
    closeSync(this.fd);
  }
}
