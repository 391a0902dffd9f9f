import parser from 'yargs-parser';
import { packageVersion } from '../host/package.js';
import { InputError } from '../support/errors.js';
import { suggestion } from '../support/suggest.js';
import { quoted } from '../support/text.js';
import { Args, type Command } from './command.js';
import { translateNachosFlags } from './nachos-flags.js';
import { COMMANDS } from './registry.js';

// Words are read by yargs's parser alone. The rest of yargs takes longer to load than a short
// replay takes to run, so it is loaded only to lay out the help.

const TAKES_NACHOS_FLAGS = ['run', 'record', 'replay', 'explain'];

/** Irons out what the parser would misread. A leading NUL, which `Args` removes, makes a word plain. */
function prepared(words: readonly string[], name: string, command: Command): string[] {
  if (command.shield) return command.shield(words);
  const plain = TAKES_NACHOS_FLAGS.includes(name) ? translateNachosFlags(words) : words;
  return plain.map((word, at) => {
    if (word === '-') return `\0${word}`;
    const hasValue = /^(lazy|true|false)$/i.test(plain[at + 1] ?? '');
    return word === '--lockcode' && !hasValue ? '--lockcode=true' : word;
  });
}

/** Refuses an option that the command lacks, and a switch that is given a value it cannot have. */
function checkOptions(words: readonly string[], { options = {} }: Command): void {
  const known = Object.entries(options).flatMap(([name, { isFlag, alias }]) => [
    `--${name}`,
    ...(isFlag || name === 'lockcode' ? [`--no-${name}`] : []),
    ...(alias ? [`-${alias}`] : []),
  ]);
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  for (const word of words.slice(0, end).filter((each) => /^-[^\d.]/.test(each))) {
    const [option, value] = word.replace(/^(-\w)(?=\d)/, '$1=').split('=');
    if (!known.includes(option))
      throw new InputError(`unknown option ${option}${suggestion(option, known)}`);
    const isSwitch = option.startsWith('--no-') || options[option.slice(2)]?.isFlag;
    if (
      isSwitch &&
      value !== undefined &&
      (option.startsWith('--no-') || !/^(true|false)$/.test(value))
    ) {
      throw new InputError(`${option} takes no value`);
    }
  }
}

/** Deals plain words out to the positionals of a usage such as "search <policy> [rival]". */
function positionalsOf(words: readonly string[], usage: string): Record<string, string[]> {
  const left = [...words];
  const entries = Array.from(
    usage.matchAll(/([<[])(\w+)(\.\.)?/g),
    ([, bracket, name, takesAll]) => {
      if (left.length === 0 && bracket === '<')
        throw new InputError(`<${name}> is missing from "nachos ${usage}"`);
      return [name, left.splice(0, takesAll ? left.length : 1)];
    },
  );
  if (left.length > 0)
    throw new InputError(`${quoted(left[0])} is one word too many for "nachos ${usage}"`);
  return Object.fromEntries(entries);
}

function argsOf(words: readonly string[], command: Command): Args {
  checkOptions(words, command);
  const options = Object.entries(command.options ?? {});
  const named = (areFlags: boolean): string[] =>
    options.filter(([, { isFlag = false }]) => isFlag === areFlags).map(([name]) => name);
  // Short options are spelled out, since the parser would read "-j2" as a switch and a number.
  const spelledOut = words.map((word) => {
    const [name] = options.find(([, { alias }]) => alias && word.startsWith(`-${alias}`)) ?? [];
    return name ? `--${name}${word.slice(2).replace(/^(?=\d)/, '=')}` : word;
  });
  const { _: plain, ...values } = parser(spelledOut, {
    boolean: named(true),
    string: named(false),
    configuration: {
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
    },
  });
  const empty = named(false).find((name) => [values[name]].flat().includes(''));
  if (empty) throw new InputError(`--${empty} needs a value after it`);
  return new Args({ ...values, ...positionalsOf(plain.map(String), command.usage) });
}

/** What a command line asks for: a command to run, or text such as the help. */
export async function parseCommandLine(
  words: readonly string[],
): Promise<{ command: Command; args: Args } | string> {
  const [first = '--help', ...rest] = words;
  const help = async (command?: Command): Promise<string> =>
    (await import('./help.js')).helpText(command);
  if (first === 'help') return parseCommandLine([...rest, '--help']);
  if (first === '--help' || first === '-h') return help();
  if (first === '--version') return packageVersion();

  // Without a command, Nachos's own spelling of `run` is meant.
  const name = first.startsWith('-') ? 'run' : first;
  const command = await COMMANDS.get(name)?.();
  if (!command) {
    const names = [...COMMANDS.keys()];
    throw new InputError(
      `unknown command ${quoted(first)}${suggestion(first, names)}; the commands are ${names.join(', ')}`,
    );
  }
  const line = prepared(name === first ? rest : words, name, command);
  if (line.includes('--help') || line.includes('-h')) return help(command);
  if (line.includes('--version')) return packageVersion();
  try {
    return { command, args: argsOf(line, command) };
  } catch (thrown) {
    if (thrown instanceof InputError)
      throw new InputError(`${thrown.message}; see "nachos ${name} --help"`);
    throw thrown;
  }
}
