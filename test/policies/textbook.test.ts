import { expect, test } from 'vitest';
import { SlotSet } from '../../src/policies/slot-set.js';
import { seededRandom } from '../../src/support/random.js';
import { countersOf, imported } from '../support/replays.js';
import { ROOT } from '../support/sandbox.js';

const faults = (text, frames, policies) =>
  imported(text, async (trace) =>
    (
      await countersOf(
        trace,
        policies.map((policy) => ({ policy, frames })),
      )
    ).map((c) => c.pageFaults),
  );

test.each([
  ['7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1', 3, [15, 12, 14, 9]],
  ['1 2 3 4 1 2 5 1 2 3 4 5', 3, [9, 10, 9, 7]],
  ['1 2 3 4 1 2 5 1 2 3 4 5', 4, [10, 8, 10, 6]],
  ['2 3 2 1 5 2 4 5 3 2 5 2', 3, [9, 7, 8, 6]],
])('the textbook string %s in %i frames', async (text, frames, expected) => {
  expect(await faults(text, frames, ['fifo', 'lru', 'clock', 'opt'])).toEqual(expected);
});

test('enhanced second chance keeps the dirty page that clock gives up', async () => {
  expect(await faults('1w 2 3 1', 2, ['e2ndchance', 'clock'])).toEqual([3, 4]);
});

test('clock-cold does not count a load as a use', async () => {
  expect(await faults('1 2 1 3 1', 2, ['clock-cold', 'clock'])).toEqual([3, 4]);
});

test('the example MRU keeps most of a loop, and the example LFU the popular page', async () => {
  expect(await faults('1 2 3 4 1 2 3 4', 3, [`${ROOT}/examples/mru.mjs`, 'lru'])).toEqual([5, 8]);
  expect(await faults('1 1 1 2 3 4 1', 2, [`${ROOT}/examples/lfu.mjs`, 'lru'])).toEqual([4, 5]);
});

test.each([1, 31, 32, 33, 1024, 40_000])('a set of %i slots finds the next member', (count) => {
  const random = seededRandom(count, 'search');
  const [set, members] = [new SlotSet(count), new Set()];
  for (let step = 0; step < 500; step++) {
    const isAdded = members.size < 3 || random(2) === 0;
    const slot = isAdded ? random(count) : [...members][0];
    set.set(slot, isAdded);
    members[isAdded ? 'add' : 'delete'](slot);
    const from = random(count + 1);
    const sorted = [...members].sort((a, b) => a - b);
    expect(set.from(from)).toBe(sorted.find((member) => member >= from) ?? sorted[0] ?? -1);
  }
});
