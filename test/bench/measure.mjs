import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Inputs are made once and kept here. */
export const WORK = process.env.BENCH_DIR ?? join(tmpdir(), 'nachos-bench');
mkdirSync(WORK, { recursive: true });

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const MAIN = resolve('dist', 'nachos.cjs');

// Extra certificates make every start of Node slower, which would flatter the start-up ratios.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export const nachos = (...args) => [process.execPath, MAIN, ...args.map(String)];

export function run([command, ...args], options = {}) {
  const result = spawnSync(command, args, {
    cwd: WORK,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (result.status !== 0)
    throw new Error(`${command} ${args.join(' ')}: ${result.error ?? result.stderr}`);
  return result.stdout;
}

export const has = (command) => spawnSync(command, ['--version']).status === 0;

/** The path of an input, which `make` writes if it is not there yet. */
export function input(name, make) {
  const path = join(WORK, name);
  if (!existsSync(path)) make(path);
  return path;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Times whole processes in turn, round after round. `ratio` is the median of each round's own ratio. */
export function race(commands, rounds = ROUNDS) {
  const outputs = [];
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, index) => {
      const start = performance.now();
      outputs[index] = run(command);
      times[index].push((performance.now() - start) / 1000);
    });
  }
  return {
    outputs,
    seconds: times.map(median),
    ratio: (a, b) => median(times[a].map((time, round) => time / times[b][round])),
  };
}

/** One run, with its peak memory in MiB. */
export function weigh([node, ...args]) {
  const file = join(WORK, 'peak');
  const hook = `import{writeFileSync as w}from"node:fs";process.on("exit",()=>w(${JSON.stringify(file)},String(process.resourceUsage().maxRSS)))`;
  const { seconds, outputs } = race(
    [[node, '--import', `data:text/javascript,${encodeURIComponent(hook)}`, ...args]],
    1,
  );
  return {
    seconds: seconds[0],
    output: outputs[0],
    mib: Math.round(Number(readFileSync(file, 'utf8')) / 1024),
  };
}

export const say = (what, figures) => console.log(`${what.padEnd(46)} ${figures}`);
export const s = (seconds) => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;
export const rate = (count, seconds) =>
  `${(count / seconds / 1e6).toFixed(count / seconds < 5e7 ? 1 : 0)} M/s`;
