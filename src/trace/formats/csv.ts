import { Kind } from '../../machine/access.js';
import { InputError } from '../../support/errors.js';
import type { Line } from '../import/line.js';
import { type Format, type Intake, readAddress, sizeAt } from './format.js';

/** The titles that each column may have, once spaces and punctuation are removed. */
const TITLES = {
  address: /^(v|va|virtual|mem|memory|data|hex)?(addr|address|addresses)(hex)?$|^va$/,
  page: /^(virtual)?pages?(number|num|no|id)?$|^vpn$/,
  kind: /^(access|op|operation|ref|reference)?(kind|type|mode)$|^(op|operation|access|rw|readwrite)$/,
  isWrite: /^(is)?(write|store)$/,
  size: /^(access)?(size|bytes|length|len)(bytes)?$/,
  pid: /^(pid|process|processid|asid)$/,
} as const;

/** Columns that are known to have no bearing on paging. */
const BESIDE_THE_POINT =
  /^(time|timestamp|tick|cycle|index|i|n|no|seq|step|id|pc|ip|tid|thread|value|)$/;

const words = (kind: Kind, ...names: string[]): [string, Kind][] =>
  names.map((name) => [name, kind]);
const KINDS = new Map([
  ...words(Kind.Read, 'r', 'read', 'l', 'load', 'ld'),
  ...words(Kind.Write, 'w', 'write', 's', 'store', 'st', 'm', 'modify'),
  ...words(Kind.Fetch, 'x', 'i', 'f', 'fetch', 'ifetch', 'exec', 'execute', 'instr', 'instruction'),
]);
const WRITE_FLAGS = new Map([
  ...words(Kind.Read, '0', 'false', 'no'),
  ...words(Kind.Write, '1', 'true', 'yes'),
]);

/** Each column's field, or -1. */
type Fields = Record<keyof typeof TITLES, number>;

type Columns = Fields & {
  /** A byte, or 0 where spaces separate the fields. */
  readonly delimiter: number;
  readonly count: number;
  readonly unknown: readonly string[];
};

function readHeader(line: Line): Columns | undefined {
  const text = line.text();
  const delimiter = ['\t', ';', ','].find((each) => text.includes(each))?.charCodeAt(0) ?? 0;
  if (delimiter) line.splitAt(delimiter);
  const titles = line.words().map((title) => title.replace(/[^a-z\d]/g, ''));
  const found = Object.entries(TITLES).map(([name, pattern]) => {
    const fields = titles.flatMap((title, field) => (pattern.test(title) ? [field] : []));
    return { name, fields };
  });
  const columns = Object.fromEntries(
    found.map(({ name, fields }) => [name, fields[0] ?? -1]),
  ) as Fields;
  const isKnown = (title: string, field: number): boolean =>
    BESIDE_THE_POINT.test(title) || found.some(({ fields }) => fields.includes(field));
  const unknown = titles.filter((title, field) => !isKnown(title, field));
  // With nothing but spaces between them, a few of the right words might be a title.
  if ((columns.address < 0 && columns.page < 0) || (!delimiter && unknown.length > 0))
    return undefined;
  const repeated = found.find(({ fields }) => fields.length > 1);
  if (repeated) throw new InputError(`two columns could give the ${repeated.name}; rename one`);
  return { ...columns, delimiter, count: titles.length, unknown };
}

/** Whether a line is the header of a table of several columns. */
export function isTableHeader(line: Line): boolean {
  return (readHeader(line)?.count ?? 0) > 1;
}

function kindOf(line: Line, columns: Columns): Kind | undefined {
  const { kind, isWrite, unknown } = columns;
  if (kind >= 0) return KINDS.get(line.length(kind) === 1 ? line.last(kind) : line.word(kind));
  if (isWrite >= 0) return WRITE_FLAGS.get(line.word(isWrite));
  if (unknown.length === 0) return Kind.Read;
  // Taking every row for a read would be a guess, as the kind may be in a column we do not know.
  throw new InputError(
    `no column is titled "kind", and "${unknown[0]}" is unknown; title the R/W column "kind", or remove the unknown ones`,
  );
}

function readRow(line: Line, columns: Columns, intake: Intake): boolean {
  if (columns.delimiter) line.splitAt(columns.delimiter);
  while (line.count > columns.count && line.length(line.count - 1) === 0) line.count--;
  if (line.count !== columns.count) return false;
  const size = columns.size < 0 || line.length(columns.size) === 0 ? 1 : sizeAt(line, columns.size);
  const pid = columns.pid < 0 ? 1 : line.smallNumber(columns.pid);
  const isPage = columns.address < 0;
  if (!(isPage ? line.integer(columns.page, 10) : readAddress(line, columns.address, intake)))
    return false;
  const kind = kindOf(line, columns);
  if (kind === undefined || size === 0 || pid < 0) return false;
  return intake.access(line, kind, size, isPage ? 'pages' : undefined, pid);
}

export const csv: Format = {
  name: 'csv',
  summary: 'CSV or TSV with a header: an address or page column, and perhaps kind, size and pid',
  example: 'address,kind',
  reader(intake) {
    let columns: Columns | undefined;
    return (line) => {
      if (columns) return readRow(line, columns, intake);
      columns = readHeader(line);
      return columns !== undefined;
    };
  },
};
