import { wholeNumber } from '../kernel/config.js';
import { InputError } from '../support/errors.js';

export interface Option {
  readonly describe: string;
  /** A switch that takes no value. */
  readonly isFlag?: boolean;
  readonly alias?: string;
}

export type Options = Readonly<Record<string, Option>>;

/** What was typed, by option or positional name. Values stay text until a command asks for more. */
export class Args {
  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  list(name: string): string[] {
    return [this.values[name] ?? []].flat().map((value) => String(value).replace(/^\0/, ''));
  }

  text(name: string): string | undefined {
    const [first, second] = this.list(name);
    if (second !== undefined)
      throw new InputError(`--${name} is given twice, as ${first} and ${second}`);
    if (first === '') throw new InputError(`${name} is empty`);
    return first;
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw new InputError(`--${name} is needed`);
    return text;
  }

  /** Undefined if it was not given; false for `--no-name`. */
  flag(name: string): boolean | undefined {
    return this.values[name] as boolean | undefined;
  }

  /** The option's value as `parse` reads it, if it was given. */
  parsed<T>(name: string, parse: (text: string, option: string) => T): T | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : parse(text, `--${name}`);
  }

  number(name: string, least: number, most: number): number | undefined {
    return this.parsed(name, (text, option) => wholeNumber(option, text, least, most));
  }
}

export interface Command {
  /** As yargs spells it: "replay <trace>". */
  readonly usage: string;
  readonly summary: string;
  readonly positionals?: Readonly<Record<string, string>>;
  readonly options?: Options;
  readonly examples: readonly string[];
  /** Marks the words that are not the command's own options as plain, with a leading NUL. */
  shield?(words: readonly string[]): string[];
  /** Returns the exit status. What is slow to load is imported in here, not at the top of the file. */
  run(args: Args): number | Promise<number>;
}
