import { Kind } from '../../machine/access.js';
import { type Format, letterAt } from './format.js';

const KINDS = [Kind.Read, Kind.Write, Kind.Fetch];

export const din: Format = {
  name: 'din',
  summary: 'Dinero: 0 (read), 1 (write) or 2 (fetch), and a hex address',
  example: '2 408ed4',
  reader: (intake) => (line) => {
    const label = letterAt(line, 0).charCodeAt(0) - '0'.charCodeAt(0);
    if (!(label >= 0 && label <= 5) || line.count < 2 || line.count > 3) return false;
    if ((line.count === 3 && !line.integer(2, 16)) || !line.integer(1, 16)) return false;
    if (line.count === 3) intake.remark('the third field was ignored, as Dinero ignores it');
    if (label < KINDS.length) return intake.access(line, KINDS[label], 1, 'hex');
    intake.remark("Dinero's labels 3 to 5 are not references, and were ignored");
    return true;
  },
};
