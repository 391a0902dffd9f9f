import type { Command } from './command.js';

/** Each command by name, in the order of the help. One is loaded only when it is wanted. */
export const COMMANDS = new Map<string, () => Promise<Command>>([
  ['run', async () => (await import('./commands/run.js')).run],
  ['record', async () => (await import('./commands/record.js')).record],
  ['replay', async () => (await import('./commands/replay.js')).replay],
  ['trace', async () => (await import('./commands/trace.js')).trace],
  ['init', async () => (await import('./commands/init.js')).init],
  ['experiment', async () => (await import('./commands/experiment.js')).experiment],
  ['merge', async () => (await import('./commands/merge.js')).merge],
  ['report', async () => (await import('./commands/report.js')).report],
  ['check', async () => (await import('./commands/check.js')).check],
  ['verify', async () => (await import('./commands/verify.js')).verify],
  ['explain', async () => (await import('./commands/explain.js')).explain],
  ['search', async () => (await import('./commands/search.js')).search],
  ['strategy', async () => (await import('./commands/strategy.js')).strategy],
  ['showcase', async () => (await import('./commands/showcase.js')).showcase],
  ['cc', async () => (await import('./commands/cc.js')).cc],
  ['list', async () => (await import('./commands/list.js')).list],
]);
