import type { Level } from '../../kernel/vm/events.js';
import { type Bench, ROLES, type Role, type Trial } from './bench.js';
import { type Formula, LEAST_SLOTS, PATTERNS, type Sizes, sizesFor } from './patterns.js';

export interface Count {
  readonly formula: string;
  readonly predicted: number;
  /** Undefined if the program did not get as far as printing it. */
  readonly measured: number | undefined;
}

export interface ProbeResult {
  readonly pattern: string;
  readonly role: Role;
  readonly faults: Count;
  readonly dirtyPageOuts?: Count;
  readonly status: 'passed' | 'failed';
}

export interface LevelResult {
  readonly level: Level;
  readonly sizes: Sizes;
  /** Why there are no results, if there are none. */
  readonly reason?: string;
  readonly results: readonly ProbeResult[];
}

/** A pattern's loops must fit in one page of code, to take exactly one TLB entry. */
const LEAST_PAGE_FOR_TLB = 128;

export function probeTrial(level: string, pattern: string): Trial {
  return { program: `probe ${level === 'frames' ? 'memory' : level} ${pattern}`, lockcode: true };
}

function obstacle(bench: Bench, level: Level, code: number): string | undefined {
  const { tlb, frames, pageSize } = bench.machine;
  const tooSmall = (need: string): string => `the machine is too small: this test needs ${need}`;
  if (level === 'frames') {
    if (frames - code >= LEAST_SLOTS) return bench.tooLarge;
    return tooSmall(`${code + LEAST_SLOTS} frames, ${code} of them for its code`);
  }
  if (tlb - 1 < LEAST_SLOTS) return tooSmall(`${LEAST_SLOTS + 1} TLB entries`);
  if (pageSize < LEAST_PAGE_FOR_TLB)
    return tooSmall(`pages of ${LEAST_PAGE_FOR_TLB} bytes, so that its loops fit in one`);
  // Evicting a page also empties its TLB entry, which would disturb the pattern.
  return frames - code < 2 * tlb
    ? tooSmall(`${code + 2 * tlb} frames, so that paging does not disturb the TLB`)
    : bench.tooLarge;
}

/** Runs every pattern at one level, under both policies, and sets the counts beside the predictions. */
export function probeLevel(bench: Bench, level: Level): LevelResult {
  const code = bench.codePages('probe');
  const sizes = sizesFor(level === 'tlb' ? bench.machine.tlb - 1 : bench.machine.frames - code);
  const reason = obstacle(bench, level, code);
  if (reason) return { level, sizes, reason, results: [] };
  const results = PATTERNS.flatMap((pattern) =>
    ROLES.map((role): ProbeResult => {
      const { output } = bench.measure(role, probeTrial(level, pattern.name));
      const printed = /faults (\d+), dirty page-outs (\d+)/.exec(output);
      const count = (formula: Formula, group: number): Count => ({
        formula: formula.text,
        predicted: formula.value(sizes),
        measured: printed ? Number(printed[group]) : undefined,
      });
      const faults = count(pattern[role].faults, 1);
      const dirtyPageOuts = level === 'frames' ? count(pattern[role].dirtyPageOuts, 2) : undefined;
      const holds = [faults, dirtyPageOuts].every((each) => each?.predicted === each?.measured);
      return {
        pattern: pattern.name,
        role,
        faults,
        dirtyPageOuts,
        status: holds ? 'passed' : 'failed',
      };
    }),
  );
  return { level, sizes, results };
}
