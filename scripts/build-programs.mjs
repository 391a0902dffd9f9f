// Rebuilds the committed programs, beside their sources or into the folder given. They come from
// Debian 12's gcc-mipsel-linux-gnu; another compiler gives other code, and so other counters.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const FLAGS = ['--compiler', 'mipsel-linux-gnu-gcc', '-O1', '-Wall', '-Wextra', '-Werror'];

for (const folder of [join('experiments', 'programs'), join('test', 'programs')]) {
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.c'))) {
    const output = join(process.argv[2] ?? '', folder, file.replace(/\.c$/, '.elf'));
    const args = ['dist/nachos.cjs', 'cc', ...FLAGS, join(folder, file), '-o', output];
    execFileSync(process.execPath, args, { stdio: 'inherit' });
  }
}
