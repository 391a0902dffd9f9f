import { Kind } from '../../machine/access.js';
import { type Format, readAddress } from './format.js';

export const addresses: Format = {
  name: 'addresses',
  summary: 'a list of addresses, each a read',
  example: '0x41f7a0',
  reader: (intake) => (line) => {
    for (let field = 1; field < line.count; field++)
      if (!readAddress(line, field, intake)) return false;
    for (let field = 0; field < line.count; field++) {
      if (!readAddress(line, field, intake)) return false;
      intake.access(line, Kind.Read, 1);
    }
    if (line.count > 1) intake.remark('several numbers on a line were each read as an address');
    return true;
  },
};
