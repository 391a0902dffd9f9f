// Bundles src/ into dist/. Node takes about a millisecond to load each file, so bundling is most of
// what keeps start-up short; splitting keeps what only some commands need out of the others.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Large, or dependent on its own files, and loaded only on paths that are slow anyway. */
const NOT_BUNDLED = ['cli-progress', 'fast-check', 'tinypool', 'vega', 'vega-lite'];

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    index: 'src/index.ts',
    'cli/main': 'src/cli/main.ts',
    worker: 'src/experiment/worker.ts',
  },
  chunkNames: 'chunks/[name]-[hash]',
  outdir: 'dist',
  bundle: true,
  splitting: true,
  minifySyntax: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: NOT_BUNDLED,
  alias: {
    // The same library as ES modules; its build for Node is CommonJS, which cannot be split.
    yaml: './node_modules/yaml/browser/index.js',
    'string-width': './scripts/ascii-width.mjs',
  },
  metafile: true,
  logLevel: 'warning',
});
chmodSync('dist/cli/main.js', 0o755);

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []),
);
const notices = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${folder.split('/').at(-1)}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n'));
