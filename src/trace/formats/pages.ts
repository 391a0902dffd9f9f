import { Kind } from '../../machine/access.js';
import type { Line } from '../import/line.js';
import type { Format } from './format.js';

/** Reads "2", "2r" or "2w". */
function readPage(line: Line, field: number): Kind | undefined {
  const last = line.last(field);
  if (!line.integer(field, 10, last === 'r' || last === 'w' ? 1 : 0) || line.isHex)
    return undefined;
  return last === 'w' ? Kind.Write : Kind.Read;
}

export const pages: Format = {
  name: 'pages',
  summary: 'a reference string: decimal page numbers, with w after those that are written',
  example: '7 0 1 2w 0',
  reader: (intake) => (line) => {
    for (let field = 1; field < line.count; field++)
      if (readPage(line, field) === undefined) return false;
    for (let field = 0; field < line.count; field++) {
      const kind = readPage(line, field);
      if (kind === undefined) return false;
      intake.access(line, kind, 1, 'pages');
    }
    return true;
  },
};
