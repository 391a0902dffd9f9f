import type { TopLevelSpec } from 'vega-lite';
import { POLICY_NAMES } from '../../policies/registry.js';
import { distinct } from '../../support/arrays.js';

export interface Chart {
  /** Its file name: a kind of chart and a number, never a user's text. */
  readonly name: string;
  readonly alt: string;
  readonly spec: TopLevelSpec;
  readonly isWide?: boolean;
}

export const WIDTH = 300;
export const HEIGHT = 190;

const CONFIG = {
  font: 'Helvetica, Arial, sans-serif',
  view: { stroke: null },
  title: {
    anchor: 'start',
    offset: 8,
    fontSize: 13,
    subtitleFontSize: 11,
    subtitleColor: '#57606a',
    limit: 380,
  },
  axis: {
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: 'normal',
    gridColor: '#e8ebee',
    domainColor: '#8c959f',
    tickColor: '#8c959f',
  },
  legend: {
    orient: 'bottom',
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: 'normal',
    offset: 10,
    labelLimit: 200,
  },
};

/** A whole specification around a view. Each mark's `label` field becomes its text on hover. */
export function specOf(title: string, subtitle: string, alt: string, view: object): TopLevelSpec {
  // A long subtitle is broken between its phrases, so that it does not widen the chart.
  const lines = subtitle.match(/\S.{0,62}(?:,|$)|\S+/g) ?? [];
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    description: alt,
    title: { text: title, ...(lines.length > 0 ? { subtitle: lines } : {}) },
    background: 'white',
    config: CONFIG,
    ...view,
  } as TopLevelSpec;
}

/** For a legend of policies. A plug-in's long path is cut at its start, since its end tells it apart. */
export const SHORT_LABELS = {
  labelExpr: "length(datum.label) > 16 ? '…' + slice(datum.label, -15) : datum.label",
};

export const HOVER = { description: { field: 'label' }, tooltip: { field: 'label' } };

export interface Style {
  readonly colour: string;
  readonly dash: readonly number[];
  readonly shape: string;
}

/** Okabe and Ito's colours for the built-in policies, in the registry's order; then some of Tol's. */
const STYLES: readonly Style[] = [
  { colour: '#d55e00', dash: [1, 0], shape: 'circle' },
  { colour: '#0072b2', dash: [7, 4], shape: 'square' },
  { colour: '#009e73', dash: [2, 3], shape: 'triangle-up' },
  { colour: '#56b4e9', dash: [9, 3, 2, 3], shape: 'triangle-down' },
  { colour: '#cc79a7', dash: [4, 5], shape: 'diamond' },
  { colour: '#000000', dash: [1, 2], shape: 'cross' },
  { colour: '#e69f00', dash: [12, 4], shape: 'triangle-right' },
  { colour: '#332288', dash: [6, 2, 2, 2], shape: 'triangle-left' },
  { colour: '#999933', dash: [3, 2], shape: 'square' },
  { colour: '#882255', dash: [10, 2], shape: 'diamond' },
  { colour: '#777777', dash: [2, 5], shape: 'circle' },
];

export type Palette = (policy: string) => Style;

/** A built-in policy looks the same in every report, and a plug-in throughout one. */
export function paletteFor(policies: readonly string[]): Palette {
  const order = distinct([...POLICY_NAMES, ...policies]);
  const spare = STYLES.slice(POLICY_NAMES.length);
  return (policy) => {
    const index = order.indexOf(policy);
    if (index < STYLES.length) return STYLES[index];
    return { ...spare[index % spare.length], dash: STYLES[index % STYLES.length].dash };
  };
}
