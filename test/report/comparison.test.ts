import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { countChannel } from '../../src/report/charts/scales.js';
import { draw } from '../../src/report/charts/svg.js';
import { relativeTo } from '../../src/report/wording.js';
import { contentsOf, sandbox } from '../support/sandbox.js';

const BELADY = '1 2 3 4 1 2 5 1 2 3 4 5';

function reportOn(matrix, { trace = BELADY, ...workload } = {}, title = 'T') {
  const box = sandbox({
    t: trace,
    'e.json': JSON.stringify({
      title,
      workloads: [{ name: 'w', trace: 't', ...workload }],
      matrix,
    }),
  });
  const { status, stderr } = box.nachos('experiment e.json --out out');
  expect({ status, stray: stderr.replace(/^nachos: warning.*\n/gm, '') }).toEqual({
    status: 0,
    stray: '',
  });
  return { ...box, markdown: box.read('out/report.md') };
}

test('the findings are those of the textbook table', () => {
  // With 3 to 6 frames: fifo 9, 10, 5, 5; lru 10, 8, 5, 5; opt 7, 6, 5, 5.
  const { markdown } = reportOn({ policy: ['fifo', 'lru', 'opt'], frames: [3, 4, 5, 6] });
  for (const sentence of [
    'lru has the fewest page faults: 28, summed over 4 configurations. fifo has 3.6% more (29).',
    'widest at 4 frames: 8 against 10. Another policy beats it in 1 configuration.',
    'opt, the optimum, has 23 page faults, summed over 4 configurations. The nearest is lru, with 22% more.',
    'More frames stop helping at 5 for every policy, with 5 page faults.',
    'fifo has 9 page faults with 3 frames but 10 with 4.',
  ])
    expect(markdown).toContain(sentence);
});

test('no difference is called that', () => {
  expect(reportOn({ policy: ['fifo', 'lru'], frames: [5, 6] }).markdown).toMatch(
    /no difference in page faults between fifo and lru[\s\S]*There is none: more frames never/,
  );
});

test("LOCKCODE's saving and the cells that could not run are told", () => {
  const { markdown, path } = reportOn(
    { frames: [1, 2], lockcode: [false, true] },
    { trace: 'I  1000,4\n L 2000,4\n L 3000,4\nI  1008,4\n' },
  );
  expect(markdown).toContain('LOCKCODE saves 2 page faults: 2 against 4 without, 50% fewer.');
  expect(markdown).toContain('1 cell infeasible (frames 1; LOCKCODE on)');
  expect(existsSync(path('out/charts/lockcode-1.svg'))).toBe(true);
});

test('the working set is the mean number of pages in a window', () => {
  // Windows of 4 that end at each of 1 2 3 1 2 3 1 2 hold 1, 2 and then always 3 pages.
  const [profile] = JSON.parse(
    reportOn({}, { trace: '1 2 3w 1 2 3 1 2' }).read('out/profiles.json'),
  ).profiles;
  expect(profile.workingSet).toEqual([
    [1, 1],
    [2, 1.88],
    [4, 2.63],
    [8, 2.63],
  ]);
  expect(profile.rows).toEqual(['r..r..r.', '.r..r..r', '..w..r..']);
});

test("a user's text stays text, and steers no path", () => {
  const text = '=1+1 <script>alert("x")</script> [a](b) | ../../up $& __proto__';
  const box = reportOn({ policy: ['fifo', 'lru'], frames: [3, 4] }, { name: text }, text);
  const files = contentsOf(box.path('out'));
  for (const [name, contents] of Object.entries(files)) {
    expect(name).toMatch(/^(charts\/[a-z-]+\d\.(svg|vl\.json)|\w+\.\w+)$/);
    if (/\.(html|svg)$/.test(name)) expect(contents).not.toContain('<script>alert');
  }
  expect(files['report.html']).toContain(
    '<h1>=1+1 &lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; [a](b) | ../../up $&amp; __proto__</h1>',
  );
  expect(box.markdown.replace(/```[\s\S]*```/, '')).not.toMatch(/<script>|\[a\]\(b\)|\) \| \.\./);
  expect(files['results.csv'].split('\n')[1]).toMatch(/^"'=1\+1/);
  expect(readdirSync(box.folder).sort()).toEqual(['.nachos-cache', 'e.json', 'out', 't']);
});

test('report draws the same again, and a new run leaves no old chart', () => {
  const box = reportOn({ policy: ['fifo', 'lru'], frames: [3, 4] });
  box.ok('report out --out again');
  expect(contentsOf(box.path('again'))).toEqual(contentsOf(box.path('out')));
  box.write('out/notes.txt', 'mine');
  box.ok('experiment e.json --out out --no-report');
  expect(readdirSync(box.path('out')).sort()).toEqual(['notes.txt', 'results.csv', 'results.json']);
});

test.each([
  [
    [0, 20, 90_000],
    ['0', '10', '100', '1k', '10k', '100k'],
  ],
  [
    [5000, 20_000],
    ['0', '5k', '10k', '15k', '20k'],
  ],
])('an axis for %j has true labels', async (counts, labels) => {
  const spec = {
    data: { values: counts.map((y) => ({ y })) },
    mark: 'point',
    encoding: { y: countChannel('y', 'title', counts) },
  };
  const { svg } = await draw({ name: 'a', alt: '', spec });
  expect(svg.match(/(?<=>)\d+k?(?=<\/text>)/g)).toEqual(labels);
});

test('a small difference is never rounded away', () => {
  expect([relativeTo(100_001, 100_000), relativeTo(1, 100_000), relativeTo(30, 10)]).toEqual([
    'under 0.1% more',
    'over 99.9% fewer',
    '3 times as many',
  ]);
});
