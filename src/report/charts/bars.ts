import { distinct } from '../../support/arrays.js';
import { grouped } from '../../support/text.js';
import { type Chart, HOVER, SHORT_LABELS, specOf, WIDTH } from './chart.js';
import type { Plot } from './lines.js';
import { countChannel } from './scales.js';

export interface Bar {
  readonly group: string;
  readonly series: string;
  readonly value: number;
}

/** Horizontal bars from zero, each with its value, for when no size varies. */
export function barChart(
  plot: Omit<Plot, 'xTitle'>,
  groupTitle: string,
  bars: readonly Bar[],
): Chart {
  const series = distinct(bars.map((bar) => bar.series));
  const values = bars.map((bar) => ({
    ...bar,
    text: grouped(bar.value),
    label: `${bar.group}, ${bar.series}: ${grouped(bar.value)} ${plot.yTitle}`,
  }));
  const alt = `${plot.title}${plot.subtitle && ` (${plot.subtitle})`}: ${values
    .slice(0, 24)
    .map(({ label }) => label)
    .join('; ')}.`;
  const spec = specOf(plot.title, plot.subtitle, alt, {
    width: WIDTH - 70,
    height: { step: 14, for: 'offset' },
    data: { values },
    encoding: {
      y: {
        field: 'group',
        type: 'nominal',
        title: groupTitle,
        sort: null,
        axis: { labelLimit: 110 },
      },
      yOffset: { field: 'series', type: 'nominal', sort: null },
      x: countChannel(
        'value',
        plot.yTitle,
        bars.map((bar) => bar.value),
        false,
      ),
    },
    layer: [
      {
        mark: 'bar',
        encoding: {
          color: {
            field: 'series',
            type: 'nominal',
            scale: { domain: series, range: series.map((name) => plot.styleOf(name).colour) },
            legend: { title: null, ...SHORT_LABELS, columns: 3 },
          },
          ...HOVER,
        },
      },
      {
        mark: { type: 'text', align: 'left', dx: 3, fontSize: 10, aria: false },
        encoding: { text: { field: 'text' } },
      },
    ],
  });
  return { name: plot.name, alt, spec };
}
