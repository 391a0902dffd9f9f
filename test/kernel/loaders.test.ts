import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Image } from '../../src/kernel/image.js';
import { readExecutable } from '../../src/kernel/loaders/load.js';
import { assemble, noff } from '../support/assemble.js';
import { boot } from '../support/machine.js';
import { CASES } from '../support/sandbox.js';

const ELF = readFileSync(CASES);
const layoutOf = (file, pageSize = 128) =>
  new Image(readExecutable(file), pageSize, 1024, Infinity).layout;
const changed = (offset, ...bytes) =>
  Buffer.from(ELF).fill(Buffer.from(bytes), offset, offset + bytes.length);

test('a page that holds both code and data is a writable code page', () => {
  // Code is bytes 0 to 299, data 300 to 399, bss to 599; with the stack that is 1,624 bytes.
  const layout = layoutOf(noff({ code: Buffer.alloc(300), data: Buffer.alloc(100), bss: 200 }));
  expect(layout).toEqual({ pages: 13, code: [[0, 2]], readonly: [[0, 1]], data: [[3, 3]] });
});

test('read-only data is a data page that cannot be written', () => {
  const layout = layoutOf(
    noff({ code: Buffer.alloc(128), readOnly: Buffer.alloc(256), data: Buffer.alloc(4) }),
  );
  expect(layout).toEqual({ pages: 12, code: [[0, 0]], readonly: [[0, 2]], data: [[3, 3]] });
});

test('a page that the stack reaches into is writable', () => {
  expect(layoutOf(noff({ code: Buffer.alloc(300) }), 4096)).toMatchObject({
    pages: 1,
    readonly: [],
  });
});

test('the stack pointer starts 16 below the top', async () => {
  expect((await boot(noff({ code: assemble('or r4, r29, r0; li r2, 1; syscall') }))).exits).toEqual(
    [9 * 128 - 16],
  );
});

test('compiled code, read-only data and data start on their own pages', () => {
  const { segments } = readExecutable(ELF);
  expect(
    segments.map(({ address, isCode, isWritable }) => [address % 128, isCode, isWritable]),
  ).toEqual([
    [0, true, false],
    [0, false, false],
    [0, false, true],
  ]);
});

test('an address space past the limit is refused', async () => {
  expect((await boot(noff({ code: assemble('nop'), bss: 2 ** 31 }))).failures).toEqual([
    expect.stringMatching(/limit is 4,194,304/),
  ]);
});

test.each([
  [ELF.subarray(0, 300), /truncated/],
  [ELF.subarray(0, ELF.length - 1), /truncated/],
  [noff({ code: Buffer.alloc(99) }).subarray(0, 80), /truncated: its code segment/],
  [changed(18, 62), /for x86-64, not for MIPS; build it with "nachos cc"/],
  [changed(5, 2), /big-endian ELF/],
  [changed(16, 1), /object file/],
  [Buffer.from([0x62, 1, 5, 0]), /COFF file; convert it with Nachos's coff2noff/],
  [Buffer.from('int main() {}'), /it is text/],
  [Buffer.alloc(0), /empty/],
])('says what a bad executable is (%#)', (file, message) => {
  expect(() => readExecutable(file)).toThrow(message);
});
