import { bundledNames, describeBundled } from '../../host/bundled.js';
import { POLICIES } from '../../policies/registry.js';
import { choose } from '../../support/suggest.js';
import { aligned } from '../../support/text.js';
import type { Command } from '../command.js';
import { print } from '../output.js';

const TOPICS = ['programs', 'policies', 'formats'] as const;

export const list: Command = {
  usage: 'list [topic]',
  summary: 'name the bundled programs, policies and trace formats',
  positionals: { topic: `only one of ${TOPICS.join(', ')}` },
  examples: ['nachos list programs'],
  async run(args) {
    const { FORMATS } = await import('../../trace/formats/registry.js');
    const rows = {
      programs: bundledNames().map(describeBundled),
      policies: POLICIES.map(({ name, summary = '' }) => [name, summary]),
      formats: [
        ['ntrace', 'what "nachos record" and "nachos trace import" write'],
        ...FORMATS.map(({ name, summary }) => [name, summary]),
      ],
    };
    const only = args.parsed('topic', (text) => choose('topic', text, TOPICS));
    const sections = (only ? [only] : TOPICS).map(
      (topic) => `${topic}:\n${aligned(rows[topic].map((row) => ['', ...row]))}`,
    );
    print(sections.join('\n'));
    return 0;
  },
};
