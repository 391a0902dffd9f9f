import { readSync } from 'node:fs';
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import { InputError } from '../../support/errors.js';
import { damaged } from './metadata.js';

// The container: a signature, checksummed and deflated frames, and the offset of the last of them.

export const MAGIC = Buffer.from('\x89NTRACE\n', 'latin1');
export const VERSION = 1;
export const SIGNATURE_BYTES = MAGIC.length + 4;
export const FOOTER_BYTES = 8;
const FRAME_HEAD_BYTES = 16;
const MAX_FRAME_BYTES = 2 ** 28;

export const enum FrameType {
  Header = 1,
  Data = 2,
  Trailer = 3,
}

export function signature(): Buffer {
  const bytes = Buffer.concat([MAGIC], SIGNATURE_BYTES);
  bytes.writeUInt32LE(VERSION, MAGIC.length);
  return bytes;
}

export function footer(trailerOffset: number): Buffer {
  const bytes = Buffer.alloc(FOOTER_BYTES);
  bytes.writeBigUInt64LE(BigInt(trailerOffset));
  return bytes;
}

/** Starting from the frame's offset makes a frame that was moved, dropped or repeated fail too. */
function checksum(offset: number, head: Buffer, stored: Buffer): number {
  return crc32(stored, crc32(head.subarray(0, 12), offset >>> 0));
}

/** A frame to be stored at `offset`. */
export function encodeFrame(
  type: FrameType,
  payload: Uint8Array,
  offset: number,
  level: number,
): Buffer {
  const stored = deflateRawSync(payload, { level });
  const head = Buffer.alloc(FRAME_HEAD_BYTES);
  head.writeUInt32LE(type, 0);
  head.writeUInt32LE(stored.length, 4);
  head.writeUInt32LE(payload.length, 8);
  head.writeUInt32LE(checksum(offset, head, stored), 12);
  return Buffer.concat([head, stored]);
}

export function truncated(): InputError {
  return new InputError(
    'the trace is truncated or damaged: its end is missing; record or copy it again',
  );
}

export function readBytes(fd: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  if (readSync(fd, bytes, 0, length, offset) < length) throw truncated();
  return bytes;
}

/** The payload of the frame at `offset`, which must be of `type` and end by `limit`, and its end. */
export function decodeFrame(
  fd: number,
  type: FrameType,
  offset: number,
  limit: number,
): { payload: Buffer; end: number } {
  const head = readBytes(fd, offset, FRAME_HEAD_BYTES);
  const [storedType, storedLength, length, sum] = [0, 4, 8, 12].map((at) => head.readUInt32LE(at));
  const end = offset + FRAME_HEAD_BYTES + storedLength;
  if (storedType !== type || end > limit || Math.max(storedLength, length) > MAX_FRAME_BYTES) {
    throw damaged(`there is no frame at byte ${offset}`);
  }
  const stored = readBytes(fd, offset + FRAME_HEAD_BYTES, storedLength);
  if (checksum(offset, head, stored) !== sum)
    throw damaged(`the checksum at byte ${offset} is wrong`);
  try {
    const room = Math.max(length + 1, 64);
    const payload = inflateRawSync(stored, { chunkSize: room, maxOutputLength: room });
    if (payload.length === length) return { payload, end };
  } catch {
    // Reported below, like a wrong length.
  }
  throw damaged(`the frame at byte ${offset} does not decompress`);
}
