import yargs, { type Argv } from 'yargs';
import type { Command } from './command.js';
import { COMMANDS } from './registry.js';

const USAGE = `A virtual-memory lab: a MIPS emulator, a Nachos kernel, trace replay and reports.

nachos <command> [options]
nachos [-FIFO|-E2NDCHANCE] [-LOCKCODE] [-rs N] [-ci F] [-co F] [-d LETTERS] -x PROGRAM`;

function examplesText(examples: readonly string[]): string {
  return `Examples:\n${examples.map((example) => `  ${example}`).join('\n')}`;
}

function described(parser: Argv, { positionals = {}, options = {}, examples }: Command): Argv {
  for (const [name, describe] of Object.entries(positionals))
    parser.positional(name, { describe, type: 'string' });
  for (const [name, { describe, isFlag, alias }] of Object.entries(options)) {
    parser.option(name, { describe, alias, type: isFlag ? 'boolean' : 'string' });
  }
  return parser.epilogue(examplesText(examples));
}

/** The help for one command, or for them all. */
export async function helpText(command: Command | undefined): Promise<string> {
  const parser = yargs(command ? [command.usage.split(' ')[0]] : [])
    .scriptName('nachos')
    .locale('en')
    .usage(USAGE)
    .version('')
    .alias('help', 'h')
    .wrap(100);
  const all = command
    ? [command]
    : await Promise.all(Array.from(COMMANDS.values(), (load) => load()));
  for (const each of all)
    parser.command(each.usage, each.summary, (inner) => described(inner, each));
  if (!command)
    parser.epilogue(examplesText(['nachos run matmult --frames 16', 'nachos experiment --help']));
  return parser.getHelp();
}
