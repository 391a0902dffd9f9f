import { distinct, groupBy } from '../../support/arrays.js';
import { grouped } from '../../support/text.js';
import { type Chart, HEIGHT, HOVER, SHORT_LABELS, type Style, specOf, WIDTH } from './chart.js';
import { countChannel, sizeChannel } from './scales.js';

export interface Point {
  readonly series: string;
  readonly x: number;
  readonly y: number;
}

export interface Plot {
  readonly name: string;
  readonly title: string;
  readonly subtitle: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly styleOf: (series: string) => Style;
}

/** With more points than this to a line, their symbols would hide it. */
const MAX_SYMBOLS = 24;

function altOf({ title, subtitle, xTitle }: Plot, points: readonly Point[]): string {
  const curves = groupBy(points, (point) => point.series).map((curve) => {
    const [first, last] = [curve[0], curve[curve.length - 1]];
    return `${first.series} from ${grouped(first.y)} at ${grouped(first.x)} to ${grouped(last.y)} at ${grouped(last.x)}`;
  });
  return `${title} against ${xTitle}${subtitle && ` (${subtitle})`}: ${curves.join('; ')}.`;
}

/**
 * One line for each series. Earlier ones are drawn wider and with larger hollow symbols, so that all
 * stay visible where they coincide. The area under `opt` is shaded: nothing can go there.
 */
export function lineChart(plot: Plot, unordered: readonly Point[], hasFloor = false): Chart {
  const series = distinct(unordered.map((point) => point.series));
  const points = unordered.toSorted(
    (a, b) => series.indexOf(a.series) - series.indexOf(b.series) || a.x - b.x,
  );
  const columns = new Map(
    groupBy(points, (point) => point.x).map((column) => [column[0].x, column]),
  );
  // One symbol may cover another, so each tells of all that share its value.
  const values = points.map((point) => {
    const alike = (columns.get(point.x) as Point[])
      .filter(({ y }) => y === point.y)
      .map((each) => each.series);
    return {
      ...point,
      label: `${alike.join(', ')}: ${grouped(point.y)} ${plot.yTitle} at ${plot.xTitle} ${grouped(point.x)}`,
    };
  });
  const styles = series.map(plot.styleOf);
  const legend =
    series.length > 1 || hasFloor
      ? {
          title: null,
          ...SHORT_LABELS,
          columns: Math.min(
            4,
            Math.floor(44 / (4 + Math.max(...series.map((name) => Math.min(name.length, 18))))),
          ),
        }
      : null;
  const scaled = (range: readonly unknown[]): object => ({
    field: 'series',
    type: 'nominal',
    scale: { domain: series, range },
  });
  // Vega-Lite merges the legends of all scales over one field, so the other channels use no scale.
  const chosen = (range: readonly unknown[]): object => ({
    condition: series.map((equal, index) => ({
      test: { field: 'series', equal },
      value: range[index],
    })),
    value: range[0],
  });
  const rank = (index: number): number =>
    series.length > 1 ? 1 - index / (series.length - 1) : 0.4;
  const colours = styles.map((style) => style.colour);
  const y = countChannel(
    'y',
    plot.yTitle,
    points.map((point) => point.y),
  );
  const floor = {
    transform: [{ filter: { field: 'series', equal: 'opt' } }],
    mark: { type: 'area', color: '#eceff2', opacity: 0.7, aria: false },
    encoding: { y: { ...y, stack: null }, y2: { value: HEIGHT } },
  };
  const lines = {
    mark: { type: 'line', aria: false },
    encoding: {
      color: {
        ...scaled(colours),
        legend: legend && {
          ...legend,
          symbolType: 'stroke',
          symbolSize: 500,
          symbolStrokeWidth: 2.5,
        },
      },
      strokeDash: { ...scaled(styles.map((style) => style.dash)), legend },
      strokeWidth: chosen(series.map((_, index) => 1.4 + 1.6 * rank(index))),
    },
  };
  const symbols = {
    mark: {
      type: 'point',
      fill: 'transparent',
      strokeWidth: 1.2,
      opacity: columns.size > MAX_SYMBOLS ? 0 : 1,
    },
    encoding: {
      color: chosen(colours),
      shape: chosen(styles.map((style) => style.shape)),
      size: chosen(series.map((_, index) => Math.round(22 + 58 * rank(index)))),
      ...HOVER,
    },
  };
  const alt = altOf(plot, points);
  const spec = specOf(plot.title, plot.subtitle, alt, {
    width: WIDTH,
    height: HEIGHT,
    data: { values },
    encoding: { x: sizeChannel('x', plot.xTitle, [...columns.keys()]), y },
    layer: [...(hasFloor ? [floor] : []), lines, symbols],
  });
  return { name: plot.name, alt, spec };
}
