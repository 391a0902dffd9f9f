import { InputError } from '../support/errors.js';
import { suggestion } from '../support/suggest.js';

/** Nachos's flags, as the long options they mean. Those that end in "=" take the next word. */
const TRANSLATIONS = new Map([
  ['-FIFO', '--policy=fifo'],
  ['-E2NDCHANCE', '--policy=e2ndchance'],
  ['-LOCKCODE', '--lockcode=true'],
  ['-rs', '--rs='],
  ['-ci', '--console-in='],
  ['-co', '--console-out='],
  ['-d', '--debug='],
  ['-x', '='],
  ['-e', '='],
]);

const THE_DISK = "Nachos's own file system; --fs DIR gives programs a folder";
const LACKING = new Map([
  ['-s', 'single-stepping; -d + shows each kernel event'],
  ['-z', 'the copyright notice'],
  ['-u', 'the usage message; try --help'],
  ...['-K', '-C', '-N', '-c', '-q'].map((flag) => [flag, "the kernel's self-tests"] as const),
  ...['-f', '-cp', '-p', '-r', '-l', '-D', '-t'].map((flag) => [flag, THE_DISK] as const),
  ...['-n', '-m'].map((flag) => [flag, 'the network'] as const),
]);

/** Rewrites Nachos's spelling into long options, and the programs of -x and -e into plain words. */
export function translateNachosFlags(words: readonly string[]): string[] {
  const upper = words.map((word) => word.toUpperCase());
  if (upper.includes('-FIFO') && upper.includes('-E2NDCHANCE')) {
    throw new InputError('-FIFO and -E2NDCHANCE cannot both be given; choose one');
  }
  const result: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const meaning = TRANSLATIONS.get(word) ?? TRANSLATIONS.get(upper[at]);
    if (meaning?.endsWith('=')) {
      const value = words[++at];
      if (value === undefined) throw new InputError(`${word} needs a value after it`);
      result.push(meaning === '=' ? value : meaning + value);
    } else if (meaning) {
      if (!result.includes(meaning)) result.push(meaning);
    } else if (LACKING.has(word)) {
      throw new InputError(
        `${word} is a Nachos flag that nachos-lab lacks: it is for ${LACKING.get(word)}`,
      );
    } else if (/^-[a-z]\w+$/i.test(word)) {
      throw new InputError(
        `unknown flag ${word}${suggestion(word, [...TRANSLATIONS.keys()])}; long options take two dashes`,
      );
    } else result.push(word);
  }
  return result;
}
