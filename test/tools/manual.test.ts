import { chmodSync } from 'node:fs';
import { test } from 'vitest';
import { follow, needsTools, PAGES } from '../support/manual.js';
import { MAIN, sandbox } from '../support/sandbox.js';

test.each(PAGES.filter(needsTools))('the commands in %s do what it says', (page) => {
  const box = sandbox();
  chmodSync(
    box.write('bin/nachos', `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`),
    0o755,
  );
  const env = { PATH: `${box.path('bin')}:${process.env.PATH}`, HOME: box.folder };
  follow(page, box, (command) => box.spawn('sh', ['-c', command], { env }));
});
