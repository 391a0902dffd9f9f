import { InputError } from '../../support/errors.js';
import { ELF_MAGIC, readElf } from './elf.js';
import { type Executable, Fields } from './executable.js';
import { NOFF_MAGIC, readNoff } from './noff.js';

/** What else a file might be, by its first bytes, and what to do about it. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [
    /^(6201|0162|0160)/,
    'it is a COFF file; convert it with Nachos\'s coff2noff, or build it with "nachos cc"',
  ],
  [/^00badfad/, 'it is a big-endian NOFF file; convert it again on a little-endian machine'],
  [
    /^(4d5a|c[ef]faedfe|cafebabe)/,
    'it is a Windows or macOS program, not one for MIPS; build it with "nachos cc"',
  ],
  [/^894e5452/, 'it is a trace, not a program; use "nachos replay"'],
];

function whatElse(file: Uint8Array): string {
  if (file.length === 0) return 'the file is empty';
  const start = Array.from(file.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
  const known = LOOKALIKES.find(([pattern]) => pattern.test(start));
  if (known) return known[1];
  return file.subarray(0, 256).every((byte) => byte >= 9)
    ? 'it is text, not an executable; compile C with "nachos cc", or give a trace to "nachos replay"'
    : 'it is not an ELF or NOFF executable';
}

/** Parses an ELF or NOFF file. Throws an InputError that says what the file is instead. */
export function readExecutable(file: Uint8Array): Executable {
  const fields = new Fields(file);
  const magic = file.length >= 4 ? fields.word(0) : 0;
  if (magic !== ELF_MAGIC && magic !== NOFF_MAGIC) throw new InputError(whatElse(file));
  const executable = magic === ELF_MAGIC ? readElf(fields) : readNoff(fields);
  const { entry, segments } = executable;
  if (
    !segments.some(
      ({ isCode, address, size }) => isCode && entry >= address && entry < address + size,
    )
  ) {
    throw new InputError('the executable is damaged: there is no code at its entry point');
  }
  return executable;
}
