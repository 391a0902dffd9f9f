import { Kind } from '../../machine/access.js';
import { type Format, letterAt, sizeAt } from './format.js';

/** Valgrind's own messages, with or without `--time-stamp`. */
const MESSAGE = /^\s*"?(==|--|\*\*)[\d:. ]+\1/;

function kindOf(letter: string): Kind | undefined {
  if (letter === 'i') return Kind.Fetch;
  if (letter === 'l') return Kind.Read;
  // A modify loads and stores the same bytes, and counts as one write.
  return letter === 's' || letter === 'm' ? Kind.Write : undefined;
}

export const lackey: Format = {
  name: 'lackey',
  summary: 'valgrind --tool=lackey --trace-mem=yes: I, L, S or M, an address, and perhaps a size',
  example: 'I  04001000,3',
  reader: (intake) => (line) => {
    const kind = kindOf(letterAt(line, 0));
    if (kind === undefined) {
      if (line.count !== 2 || line.word(0) !== 'sb' || !line.integer(1, 16))
        return MESSAGE.test(line.text());
      intake.remark('superblock entries (SB) are not references, and were ignored');
      return true;
    }
    const size = line.count === 3 ? sizeAt(line, 2) : Number(line.count === 2);
    return size > 0 && line.integer(1, 16) && intake.access(line, kind, size, 'hex');
  },
};
