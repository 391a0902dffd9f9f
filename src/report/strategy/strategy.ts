import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLED_FOLDER } from '../../host/bundled.js';
import { writeFiles } from '../../host/files.js';
import { loadPolicy, policyName } from '../../host/policies.js';
import { InputError } from '../../support/errors.js';
import type { Document } from '../render/document.js';
import { toHtml } from '../render/html.js';
import { toMarkdown } from '../render/markdown.js';
import { Bench, type Cast, type Machine, type Role } from './bench.js';
import { compareMatmults } from './matmult.js';
import { type Findings, outcomeBlocks } from './outcome.js';
import { planBlocks } from './plan.js';
import { probeLevel } from './probes.js';
import { requirementsFor, testRequirement } from './requirements.js';

const PROGRAMS = [
  'probe',
  'matplain',
  'matcheck',
  'tlbstress',
  'demand',
  'bigspace',
  'crowd',
  'sweep',
  'toomany',
  'hotcold',
  'lagging',
];

/** A bench on which `standIns`, names or plug-in paths, take the place of the built-in policies. */
export async function benchFor(
  machine: Machine,
  standIns: Partial<Record<Role, string>> = {},
): Promise<Bench> {
  const actor = async (role: Role): Promise<Cast[Role]> => {
    const name = policyName(standIns[role] ?? role);
    const policy = await loadPolicy(name);
    if (policy.needsFuture)
      throw new InputError(`policy ${name} needs the future, so it cannot run the tests`);
    return { name, policy };
  };
  return new Bench(machine, { fifo: await actor('fifo'), e2ndchance: await actor('e2ndchance') });
}

/** Runs the test plan, and writes the document and its programs into `folder`. */
export function writeStrategy(bench: Bench, folder: string): Findings {
  const findings: Findings = {
    matmult: compareMatmults(bench),
    levels: [probeLevel(bench, 'tlb'), probeLevel(bench, 'frames')],
    requirements: requirementsFor(bench).map((each) => testRequirement(bench, each)),
  };
  const document: Document = {
    title: 'Testing strategy for virtual memory',
    blocks: [
      ...planBlocks(bench, findings.levels, findings.requirements),
      ...outcomeBlocks(findings, bench),
    ],
    isCompact: true,
  };
  const sources = ['common.h', ...PROGRAMS.map((name) => `${name}.c`)];
  writeFiles([
    [join(folder, 'testing-strategy.md'), toMarkdown(document)],
    [join(folder, 'testing-strategy.html'), toHtml(document)],
    ...sources.map(
      (name) => [join(folder, 'programs', name), readFileSync(join(BUNDLED_FOLDER, name))] as const,
    ),
  ]);
  return findings;
}
