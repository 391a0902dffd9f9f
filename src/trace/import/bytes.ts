import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, utf16Of } from '../../host/files.js';
import { InputError, messageOf } from '../../support/errors.js';

export type Pieces = AsyncIterable<Uint8Array>;

const PIECE_BYTES = 2 ** 18;

/** The first `size` bytes or more of a stream (fewer if it ends), and the whole stream still unread. */
export async function peek(pieces: Pieces, size: number): Promise<{ start: Buffer; all: Pieces }> {
  const iterator = pieces[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  for (let length = 0; length < size; ) {
    const { done, value } = await iterator.next();
    if (done) break;
    seen.push(value);
    length += value.length;
  }
  const start = Buffer.concat(seen);
  async function* all(): Pieces {
    try {
      yield start;
      for (let next = await iterator.next(); !next.done; next = await iterator.next())
        yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { start, all: all() };
}

async function* gunzipped(pieces: Pieces): Pieces {
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  // A failure on either side surfaces below, where the output is read.
  pipeline(Readable.from(pieces), gunzip, () => {});
  try {
    yield* gunzip;
  } catch (thrown) {
    if (!codeOf(thrown)?.startsWith('Z_')) throw thrown;
    const isCut = codeOf(thrown) === 'Z_BUF_ERROR';
    throw new InputError(
      `the gzip stream is ${isCut ? 'cut short' : 'damaged'} (${messageOf(thrown)})`,
    );
  }
}

const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [
    /^(28b52ffd|fd377a58|425a683[1-9]|504b0304)/,
    'it is compressed, but not with gzip; unpack it, or pipe it in',
  ],
  [/^(7f454c46|addfba00)/, 'it is a program, not a trace; use "nachos run" or "nachos record"'],
];

/** The bytes of a file, or of standard input for "-", unpacked if they are gzipped. */
export async function openBytes(path: string): Promise<Pieces> {
  const raw = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: PIECE_BYTES });
  const { start, all } = await peek(raw, 4);
  const magic = start.toString('hex', 0, 4);
  const other = OTHER_FILES.find(([pattern]) => pattern.test(magic));
  if (other) {
    raw.destroy();
    throw new InputError(other[1]);
  }
  return magic.startsWith('1f8b') ? gunzipped(all) : all;
}

/** Text as UTF-8 without a byte-order mark, whether it came so or as UTF-16. */
export async function* asUtf8(pieces: Pieces): Pieces {
  const { start, all } = await peek(pieces, 4);
  const encoding = utf16Of(start);
  if (!encoding) {
    let skip = start.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0;
    for await (const piece of all) {
      yield piece.subarray(skip);
      skip = 0;
    }
    return;
  }
  // A character that is cut or invalid becomes U+FFFD, and so a damaged line.
  const decoder = new TextDecoder(encoding);
  for await (const piece of all) yield Buffer.from(decoder.decode(piece, { stream: true }));
  yield Buffer.from(decoder.decode());
}
