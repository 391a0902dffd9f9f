import { InputError } from '../../support/errors.js';
import type { Executable, Fields, Segment } from './executable.js';

export const NOFF_MAGIC = 0x00badfad;

const WITHOUT_READ_ONLY = ['code', 'data', 'bss'] as const;
const WITH_READ_ONLY = ['code', 'data', 'read-only data', 'bss'] as const;

/** Nachos's own format: the magic, then an address, a file offset and a size for each segment. */
export function readNoff(fields: Fields): Executable {
  // The code comes straight after the header, so its file offset tells the two layouts apart.
  const headerSize = fields.word(8);
  if (headerSize !== 40 && headerSize !== 52) {
    throw new InputError(
      `its NOFF header is damaged: the code starts at byte ${headerSize}, not 40 or 52`,
    );
  }
  const names = headerSize === 40 ? WITHOUT_READ_ONLY : WITH_READ_ONLY;
  const segments = names.flatMap((name, index): Segment[] => {
    const [address, offset, size] = [4, 8, 12].map((field) => fields.word(12 * index + field));
    // Real files hold garbage in an empty segment's other fields, and in the file offset of bss.
    if (size === 0) return [];
    const bytes =
      name === 'bss' ? new Uint8Array(0) : fields.bytes(offset, size, `${name} segment`);
    const isWritable = name === 'data' || name === 'bss';
    return [{ address, size, bytes, isCode: name === 'code', isWritable }];
  });
  return {
    format: 'noff',
    abi: headerSize === 40 ? '3.4' : '4.0',
    entry: 0,
    segments,
    functions: [],
  };
}
