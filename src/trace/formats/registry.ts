import { addresses } from './addresses.js';
import { csv } from './csv.js';
import { din } from './din.js';
import { events } from './events.js';
import type { Format } from './format.js';
import { lackey } from './lackey.js';
import { loadStore } from './load-store.js';
import { pages } from './pages.js';
import { pin } from './pin.js';
import { readWrite } from './read-write.js';

/** The text formats. Of two that read a file equally well, detection prefers the earlier. */
export const FORMATS: readonly Format[] = [
  events,
  readWrite,
  lackey,
  loadStore,
  din,
  pin,
  csv,
  pages,
  addresses,
];

export const FORMAT_NAMES: readonly string[] = ['ntrace', ...FORMATS.map((format) => format.name)];
