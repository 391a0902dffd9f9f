import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from './package.js';

export const BUNDLED_FOLDER = packagePath('experiments', 'programs');

export function bundledNames(): string[] {
  const binaries = readdirSync(BUNDLED_FOLDER).filter((file) => file.endsWith('.elf'));
  return binaries.map((file) => file.slice(0, -'.elf'.length)).sort();
}

/** A bundled program's usage and purpose: the first line of its source, "/* usage: purpose". */
export function describeBundled(name: string): [usage: string, purpose: string] {
  const source = readFileSync(join(BUNDLED_FOLDER, `${name}.c`), 'utf8');
  const [, usage = name, purpose = ''] = /^\/\* (.+?): (.+?)\.?(?: \*\/)?$/m.exec(source) ?? [];
  return [usage, purpose];
}
