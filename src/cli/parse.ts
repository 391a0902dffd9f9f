import yargs, { type Argv } from 'yargs';
import { packageVersion } from '../host/package.js';
import { InputError } from '../support/errors.js';
import { suggestion } from '../support/suggest.js';
import { quoted } from '../support/text.js';
import { Args, type Command } from './command.js';
import { shieldCompilerFlags } from './commands/cc.js';
import { translateNachosFlags } from './nachos-flags.js';
import { print } from './output.js';
import { COMMANDS, nameOf } from './registry.js';

const TAKES_NACHOS_FLAGS = ['run', 'record', 'replay', 'explain'];

/** Irons out what yargs would misread. A leading NUL, which `Args` removes, makes a word plain. */
function prepared(words: readonly string[], command: Command): string[] {
  const name = nameOf(command);
  if (name === 'cc') return shieldCompilerFlags(words);
  const plain = TAKES_NACHOS_FLAGS.includes(name) ? translateNachosFlags(words) : words;
  return plain.map((word, at) => {
    if (word === '-' || word === 'help') return `\0${word}`;
    const hasValue = /^(lazy|true|false)$/i.test(plain[at + 1] ?? '');
    return word === '--lockcode' && !hasValue ? '--lockcode=true' : word;
  });
}

/** Refuses an option that the command lacks, with a suggestion, which yargs would not give. */
function checkOptions(words: readonly string[], command: Command): void {
  const options = Object.entries(command.options ?? {});
  const known = options.flatMap(([name, { isFlag }]) => [
    `--${name}`,
    ...(isFlag || name === 'lockcode' ? [`--no-${name}`] : []),
  ]);
  for (const word of words.filter((each) => /^--./.test(each)).map((each) => each.split('=')[0])) {
    if (known.includes(word) || word === '--help' || word === '--version') continue;
    throw new InputError(
      `unknown option ${word}${suggestion(word, known)}; see "nachos ${nameOf(command)} --help"`,
    );
  }
}

function describeTo(parser: Argv, { positionals = {}, options = {}, examples }: Command): Argv {
  for (const [name, describe] of Object.entries(positionals))
    parser.positional(name, { describe, type: 'string' });
  for (const [name, { describe, isFlag, alias }] of Object.entries(options)) {
    parser.option(name, {
      describe,
      alias,
      type: isFlag ? 'boolean' : 'string',
      requiresArg: !isFlag,
    });
  }
  return parser.epilogue(`Examples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

/** The command that the first word names. Without one, Nachos's own spelling of `run` is meant. */
function commandIn(words: readonly string[]): { command?: Command; rest: readonly string[] } {
  const [first = '--help', ...rest] = words;
  if (first === 'help') return commandIn([...rest, '--help']);
  if (['--help', '-h', '--version'].includes(first)) return { rest: [first] };
  const command = COMMANDS.find((each) => nameOf(each) === (first.startsWith('-') ? 'run' : first));
  if (command) return { command, rest: first.startsWith('-') ? words : rest };
  const names = COMMANDS.map(nameOf);
  throw new InputError(
    `unknown command ${quoted(first)}${suggestion(first, names)}; the commands are ${names.join(', ')}`,
  );
}

/** Reads a command line. Returns nothing if it asked only for help or the version, which are printed. */
export function parseCommandLine(
  words: readonly string[],
): { command: Command; args: Args } | undefined {
  const { command, rest } = commandIn(words);
  const line = command ? [nameOf(command), ...prepared(rest, command)] : rest;
  if (command) checkOptions(line, command);
  const parser = yargs()
    .scriptName('nachos')
    .locale('en')
    .usage(
      'A virtual-memory lab: a MIPS emulator, a Nachos kernel, trace replay and reports.\n\nnachos <command> [options]\nnachos [-FIFO|-E2NDCHANCE] [-LOCKCODE] [-rs N] [-ci F] [-co F] [-d LETTERS] -x PROGRAM',
    )
    .version(packageVersion())
    .alias('help', 'h')
    .parserConfiguration({
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
    })
    .strict()
    .wrap(100)
    .fail((message) => {
      const isShort = message.startsWith('Not enough non-option');
      const problem = isShort
        ? `something is missing from "nachos ${command?.usage}"`
        : message.replace(/\n|\0/g, ' ');
      throw new InputError(
        `${problem}; see "nachos ${command ? `${nameOf(command)} ` : ''}--help"`,
      );
    });
  for (const each of command ? [command] : COMMANDS)
    parser.command(each.usage, each.summary, (inner) => describeTo(inner, each));
  if (!command)
    parser.epilogue('Examples:\n  nachos run matmult --frames 16\n  nachos experiment --help');

  let help = '';
  const values = parser.parseSync(line, {}, (_error: unknown, _values: unknown, output: string) => {
    help = output;
  });
  if (command && help === '') return { command, args: new Args(values) };
  print(`${help}\n`);
  return undefined;
}
