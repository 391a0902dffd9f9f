import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { attempt, checkNotAnInput, writeFile } from './files.js';
import { packagePath } from './package.js';

const GCC_NAMES = ['mipsel-linux-gnu-gcc', 'mips-linux-gnu-gcc', 'mipsel-elf-gcc', 'mips-elf-gcc'];

const INSTALL =
  'install gcc-mipsel-linux-gnu (Debian, Ubuntu), or clang and lld ("brew install llvm lld" on macOS, "winget install LLVM.LLVM" on Windows)';

const COMMON_FLAGS = [
  ...['-march=mips32r2', '-mabi=32', '-msoft-float', '-mno-abicalls', '-fno-pic', '-G0'],
  ...['-ffreestanding', '-fno-stack-protector', '-fno-asynchronous-unwind-tables', '-fno-ident'],
  ...['-ffunction-sections', '-fdata-sections'],
];
const GCC_FLAGS = ['-EL'];
const CLANG_FLAGS = [
  '--target=mipsel-linux-gnu',
  '-Wno-unused-command-line-argument',
  '-fuse-ld=lld',
];

export interface CompileOptions {
  /** Sources, objects and flags, as for any C compiler, without `-o`. */
  readonly args: readonly string[];
  readonly output: string;
  /** Code, read-only data and data each start on a multiple of this. */
  readonly pageSize: number;
  /** A command to use instead of the first compiler found. */
  readonly compiler?: string;
}

/** What `command --version` prints, or undefined if there is no such command. */
function versionOf(command: string): string | undefined {
  const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

function findCompiler(wanted: string | undefined): { command: string; flags: string[] } {
  for (const command of wanted ? [wanted] : [...GCC_NAMES, 'clang']) {
    const version = versionOf(command);
    if (version === undefined) continue;
    if (!version.includes('clang')) return { command, flags: GCC_FLAGS };
    // Apple's clang has no MIPS back end, and a clang that has one may still lack its linker.
    const probe = (flag: string): string => spawnSync(command, [flag], { encoding: 'utf8' }).stdout;
    const hasLinker = versionOf(probe('-print-prog-name=ld.lld').trim() || 'ld.lld') !== undefined;
    if (hasLinker && probe('-print-targets').includes('mipsel'))
      return { command, flags: CLANG_FLAGS };
    throw new InputError(
      `${command} lacks ${hasLinker ? 'MIPS support' : 'its linker, lld'}; ${INSTALL}`,
    );
  }
  throw new InputError(
    `${wanted ? `cannot run ${wanted}` : 'found no compiler for MIPS'}; ${INSTALL}`,
  );
}

/** Compiles and links a program. The compiler's own messages go to standard error. */
export function compile({ args, output, pageSize, compiler }: CompileOptions): void {
  const { command, flags } = findCompiler(compiler);
  checkNotAnInput(output, args);
  const userland = packagePath('src', 'userland');
  const scratch = attempt('make a temporary folder', () =>
    mkdtempSync(join(tmpdir(), 'nachos-cc-')),
  );
  const invoke = (rest: readonly string[], cwd?: string): void => {
    const all = [...flags, ...COMMON_FLAGS, '-I', userland, ...rest];
    if (spawnSync(command, all, { cwd, stdio: ['inherit', 2, 2] }).status !== 0) {
      throw new InputError(`${command} failed, so ${output} was not written`);
    }
  };
  try {
    const built = join(scratch, 'output');
    if (args.some((arg) => ['-c', '-S', '-E'].includes(arg))) invoke([...args, '-o', built]);
    else {
      // The runtime is always optimised, whatever the program's own flags.
      const runtime = ['start.S', 'string.c', 'stdio.c', 'divide.c'];
      invoke(['-Os', '-c', ...runtime.map((file) => join(userland, file))], scratch);
      invoke([
        ...['-nostdlib', '-static', '-no-pie', '-T', join(userland, 'link.ld')],
        `-Wl,--gc-sections,--build-id=none,-z,max-page-size=${Math.min(pageSize, 128)}`,
        `-Wl,--defsym=PAGE_SIZE=${pageSize}`,
        join(scratch, 'start.o'),
        ...args,
        ...runtime.slice(1).map((file) => join(scratch, file.replace('.c', '.o'))),
        ...['-o', built],
      ]);
    }
    writeFile(
      output,
      attempt(`find the output of ${command}`, () => readFileSync(built)),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
