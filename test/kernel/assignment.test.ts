import { describe, expect, test } from 'vitest';
import { sizeOf } from '../../src/kernel/vm/ranges.js';
import { assemble, noff } from '../support/assemble.js';
import { boot, MACHINES } from '../support/machine.js';

// Each test runs user programs, and `boot` ends each by checking that nothing leaked.

const codePagesOf = ({ kernel }) => sizeOf(kernel.processes[0].image.layout.code);

describe.each(MACHINES)('$policy, $tlb TLB entries, $frames frames', (machine) => {
  const { policy, tlb, frames } = machine;

  test('the hardware translates only through the TLB, which stays consistent', async () => {
    const { exits, counters } = await boot('tlbstress 10', machine);
    expect(exits).toEqual([0]);
    expect(counters.tlbDataFaults).toBeGreaterThanOrEqual(0.9 * 10 * (3 * tlb + 4));
  });

  test('only pages that are touched are loaded', async () => {
    const { exits, output } = await boot('demand', machine);
    expect(exits).toEqual([0]);
    expect(output).toMatch(/^8 of \d+ pages touched, 8 loaded/);
  });

  test('a page that is never modified is never written, and comes from the executable again', async () => {
    // Three laps of reading 200 pages of data, in which page n holds n.
    const code =
      assemble(`li r3, 3; lap:; li r1, 128; page:; lbu r5, 0(r1); addu r4, r4, r5; addiu r1, r1, 128; slti r5, r1, ${201 * 128}
      bne r5, r0, page; nop; addiu r3, r3, -1; bne r3, r0, lap; nop; li r2, 1; syscall`);
    const data = Buffer.alloc(200 * 128).map((_, at) => at >> 7);
    const { exits, counters } = await boot(
      noff({ code: Buffer.concat([code], 128), data }),
      machine,
    );
    expect(exits).toEqual([(3 * 199 * 200) / 2]);
    expect(counters).toMatchObject({ dataFaults: 600, dirtyPageOuts: 0, dirtyPageIns: 0 });
  });

  test('a process larger than memory runs', async () => {
    const { exits, counters } = await boot('bigspace', machine);
    expect(exits).toEqual([0]);
    expect(counters.dirtyPageIns).toBeGreaterThanOrEqual(2 * frames - 1);
  });

  test('processes that together are larger than memory run', async () => {
    const { exits, counters } = await boot('crowd', machine);
    expect(exits).toEqual([0, 0, 0, 0, 0]);
    expect(counters.dirtyPageIns).toBeGreaterThan(0);
  });

  test('too many processes are refused by the size of the disk, and the rest run on', async () => {
    const { exits, output, kernel, dependence } = await boot('toomany', {
      ...machine,
      swapPages: 100,
    });
    const { pages, readonly } = kernel.processes[0].image.layout;
    // One swap page goes to the shared flag, and one share to the parent.
    const children = Math.floor((100 - 1) / (pages - sizeOf(readonly))) - 1;
    expect(output).toBe(`${children} started, then Exec gave -12; 0 failed; Exec works again\n`);
    expect(exits).toEqual(new Array(children + 2).fill(0));
    expect(dependence).toMatch(/refused/);
  });

  test('the policy evicts the pages it should', async () => {
    const code = codePagesOf(await boot('probe tlb fit'));
    const slots = frames + 2;
    const half = (slots - 1) >> 1;
    const faultsOf = async (probe, sizes) =>
      (
        await boot(`probe ${probe}`, {
          ...machine,
          lockcode: true,
          swapPages: 'unlimited',
          ...sizes,
        })
      ).output;
    const [faults, written] = policy === 'fifo' ? [2 * half, half] : [half, 0];
    expect(await faultsOf('memory clean', { frames: code + slots })).toBe(
      `D ${slots}, faults ${faults}, dirty page-outs ${written}\n`,
    );
    expect(await faultsOf('tlb reuse', { tlb: slots + 1, frames: 999 })).toBe(
      `D ${slots}, faults ${faults + 1}, dirty page-outs 0\n`,
    );
  });

  test.each([true, 'lazy'])(
    'LOCKCODE %s keeps code in memory until the program exits',
    async (lockcode) => {
      const code = codePagesOf(await boot('matmult 2'));
      const { exits, counters } = await boot('matmult 12', {
        ...machine,
        frames: code + frames,
        lockcode,
      });
      expect(exits).toEqual([12 * 11 * 11]);
      expect(counters.pageOuts).toBe(counters.dataPageOuts);
      expect(counters.pageIns - counters.pageFaults).toBe(lockcode === true ? code : 0);
      expect(counters.pageFaults - counters.dataFaults).toBeLessThanOrEqual(
        lockcode === true ? 0 : code,
      );
      expect((await boot('matmult', { ...machine, frames: code, lockcode })).failures[0]).toMatch(
        /matmult was refused: LOCKCODE/,
      );
    },
  );

  test('the size calls tell the sizes', async () => {
    expect((await boot('cases counters', { ...machine, pageSize: 256 })).output).toBe(
      `${frames} ${tlb} 256`,
    );
  });

  test.each([
    [53, 'tlbFaults'],
    [54, 'tlbDataFaults'],
    [55, 'pageFaults'],
    [56, 'dataFaults'],
    [57, 'pageOuts'],
    [58, 'dataPageOuts'],
    [59, 'dirtyPageOuts'],
    [60, 'dirtyPageIns'],
  ])('call %i tells %s', async (number, counter) => {
    // Twice round 200 pages, writing the even ones, and then the call and the exit on the same code page.
    const code =
      assemble(`li r3, 2; lap:; li r1, 128; page:; sb r3, 0(r1); lb r5, 128(r1); addiu r1, r1, 256; slti r5, r1, ${201 * 128}
      bne r5, r0, page; nop; addiu r3, r3, -1; bne r3, r0, lap; nop; li r2, ${number}; syscall; or r4, r2, r0; li r2, 1; syscall`);
    const { exits, counters, dependence } = await boot(
      noff({ code: Buffer.concat([code], 128), bss: 200 * 128 }),
      machine,
    );
    expect(exits).toEqual([counters[counter]]);
    expect(counters[counter]).toBeGreaterThan(0);
    expect(dependence).toMatch(/sizes or counters/);
  });

  test('shared memory is shared, paged, and freed at its last close', async () => {
    expect((await boot('cases regions', machine)).exits).toEqual([0, 0]);
    expect(await boot('producer 700', machine)).toMatchObject({
      exits: [0, 0],
      output: 'received 700 numbers, 0 wrong\n',
    });
  });

  test('processes start, join and fail as they should', async () => {
    const { exits, warnings, status } = await boot('cases processes', machine);
    expect(exits).toEqual([0, 42, -7, expect.stringMatching(/^bad pointer/), 0]);
    expect(status).toBe('ok');
    expect(warnings.join()).toMatch(
      /no user-level threads.*unknown system call 999.*process 4 .* was killed/,
    );
  });

  test('files work, with copies that fault across pages', async () => {
    expect((await boot('cases files', machine)).exits).toEqual([0]);
  });
});

test.each([
  [2, 24],
  [4, 32],
  [16, 64],
])(
  'with %i TLB entries and %i frames, each policy has a program on which it wins',
  async (tlb, frames) => {
    const faults = async (program) => {
      const runs = await Promise.all(
        ['fifo', 'e2ndchance'].map((policy) =>
          boot(program, { policy, tlb, frames, lockcode: true }),
        ),
      );
      expect(runs.map(({ exits }) => exits)).toEqual([[0], [0]]);
      return runs.map(({ counters }) => counters.pageFaults);
    };
    const room = frames - 7;
    const [fifo, second] = await faults(`hotcold ${Math.floor(0.75 * room)} ${2 * room}`);
    expect(fifo).toBeGreaterThanOrEqual(2 * second);
    const [lagFifo, lagSecond] = await faults(`lagging ${room >> 2}`);
    expect(lagFifo).toBeLessThan(lagSecond);
  },
);
