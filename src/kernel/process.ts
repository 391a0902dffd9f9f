import { Context } from '../machine/cpu.js';
import { Reg } from '../machine/decode.js';
import type { Abi } from './config.js';
import type { Command, OpenFile } from './host.js';
import type { Contents, Image } from './image.js';

/** How a process ended. `exit` is null when another halted the machine, or it called `Halt` itself. */
export type Ending =
  | { readonly exit: number }
  | { readonly exit: null; readonly halted: true }
  | { readonly error: string };

export type ProcessResult = { readonly pid: number; readonly program: string } & Ending;

/** The bytes that `argv` takes at the top of the stack: its pointers, a null, and its strings. */
export function argumentBytes(argv: readonly string[]): number {
  if (argv.length === 0) return 0;
  return (argv.reduce((size, text) => size + text.length + 5, 4) + 7) & ~7;
}

/** Each character of `argv` is one byte. */
function argumentBlock(argv: readonly string[], top: number): Contents {
  const bytes = new Uint8Array(argumentBytes(argv));
  const view = new DataView(bytes.buffer);
  const address = top - bytes.length;
  let offset = 4 * (argv.length + 1);
  argv.forEach((text, index) => {
    view.setInt32(4 * index, address + offset, true);
    bytes.set(
      Array.from(text, (character) => character.charCodeAt(0)),
      offset,
    );
    offset += text.length + 1;
  });
  return { address, bytes };
}

export class Process {
  readonly context: Context;
  /** The stack's first contents. It is paged in like the rest, so passing arguments references nothing. */
  readonly arguments: Contents;
  readonly files = new Map<number, { readonly file: OpenFile; position: number }>();
  /** The process that is blocked in `Join` on this one. */
  joiner: Process | undefined;
  /** Set once a `Join` has claimed this process's exit value. */
  isJoined = false;
  /** The process that this one is blocked in `Join` on. */
  awaited: Process | undefined;
  ending: Ending | undefined;

  constructor(
    readonly pid: number,
    readonly command: Command,
    readonly image: Image,
    readonly abi: Abi,
  ) {
    this.arguments = argumentBlock(command.argv, image.top);
    this.context = new Context(image.executable.entry, this.arguments.address - 16, image.code);
    if (command.argv.length > 0) {
      this.context.reg[Reg.A0] = command.argv.length;
      this.context.reg[Reg.A1] = this.arguments.address;
    }
  }

  /** What `Join` returns for it: -1 if it was killed. */
  get exitValue(): number {
    return this.ending && 'exit' in this.ending ? (this.ending.exit ?? -1) : -1;
  }

  get label(): string {
    return `process ${this.pid} (${this.command.name})`;
  }
}
