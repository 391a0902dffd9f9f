// Rebuilds the bundled programs, into the folder given or beside their sources. The committed
// binaries come from Debian 12's gcc-mipsel-linux-gnu; another compiler gives other counters.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const sources = join('experiments', 'programs');
const out = process.argv[2] ?? sources;

for (const file of readdirSync(sources).filter((name) => name.endsWith('.c'))) {
  const flags = ['--compiler', 'mipsel-linux-gnu-gcc', '-O1', '-Wall', '-Wextra', '-Werror'];
  const paths = [join(sources, file), '-o', join(out, file.replace(/\.c$/, '.elf'))];
  execFileSync(process.execPath, ['dist/cli/main.js', 'cc', ...flags, ...paths], {
    stdio: 'inherit',
  });
}
