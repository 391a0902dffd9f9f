import { distinct } from '../../support/arrays.js';

/** Counts that span more than this factor are drawn on a logarithmic scale. */
const WIDE = 30;

/** Each label with its own prefix. A shared `format` would give 10 as "0k" beside 10,000. */
const PREFIXED = { labelExpr: "format(datum.value, '~s')" };

/** How to label an axis that runs up to `high`. */
export function labelsUpTo(high: number): object {
  return high >= 10_000 ? PREFIXED : { format: ',~r' };
}

function extent(values: readonly number[]): [number, number] {
  return values.reduce<[number, number]>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, 0],
  );
}

/** A position channel for counts: linear from zero, or logarithmic with a place for zero if one is needed. */
export function countChannel(
  field: string,
  title: string,
  values: readonly number[],
  mayBeLog = true,
): object {
  const [low, high] = extent(values);

  const [least] = extent(values.filter((value) => value > 0));
  if (!mayBeLog || high < WIDE * least || high === 0) {
    const axis = {
      ...labelsUpTo(high),
      tickCount: Math.min(5, Math.max(Math.floor(high), 1)),
      tickMinStep: 1,
    };
    return {
      field,
      type: 'quantitative',
      title,
      scale: { domain: [0, Math.max(high, 1)], nice: true },
      axis,
    };
  }
  const powers: number[] = [];
  for (let power = 1; power < 10 * high; power *= 10) if (10 * power > least) powers.push(power);
  const top = [0.2, 0.5, 1]
    .map((share) => share * powers[powers.length - 1])
    .find((end) => end >= high);
  const steps = powers.length <= 3 ? [1, 2, 5] : [1];
  const ticks = powers
    .flatMap((power) => steps.map((step) => step * power))
    .filter((tick) => tick <= (top as number));
  const scale =
    low > 0
      ? { type: 'log', domain: [powers[0], top] }
      : { type: 'symlog', constant: powers[0] / 2, domain: [0, top] };
  const axis = { ...labelsUpTo(high), values: low > 0 ? ticks : [0, ...ticks] };
  return {
    field,
    type: 'quantitative',
    title: `${title} (log scale${low > 0 ? '' : ', with 0'})`,
    scale: { ...scale, nice: false },
    axis,
  };
}

/** A position channel for sizes, logarithmic when they were chosen by doubling. */
export function sizeChannel(field: string, title: string, values: readonly number[]): object {
  const sizes = distinct(values).sort((a, b) => a - b);
  const [low, high] = extent(sizes);
  const isGeometric = low > 0 && high >= 8 * low && sizes[(sizes.length - 1) >> 1] < 0.4 * high;
  const scale = {
    ...(isGeometric ? { type: 'log', base: 2 } : { zero: false }),
    domain: [low, high],
    nice: false,
    padding: 10,
  };
  const doublings = Array.from({ length: 53 }, (_, power) => 2 ** power).filter(
    (size) => size >= low && size <= high,
  );
  const ticks =
    sizes.length <= 12
      ? { values: sizes }
      : isGeometric
        ? { values: doublings.filter((_, index) => index % Math.ceil(doublings.length / 6) === 0) }
        : { tickMinStep: 1 };
  const axis = {
    format: ',d',
    labelOverlap: 'greedy',
    labelSeparation: 4,
    labelFlush: false,
    grid: false,
    ...ticks,
  };
  return {
    field,
    type: 'quantitative',
    title: isGeometric ? `${title} (log scale)` : title,
    scale,
    axis,
  };
}
