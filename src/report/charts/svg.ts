import type { Figure } from '../render/document.js';
import { escapeMarkup, printable } from '../render/markup.js';
import type { Chart } from './chart.js';

/** Draws a chart as SVG that can stand alone or be inlined beside others. */
export async function draw({ name, alt, spec, isWide = false }: Chart): Promise<Figure> {
  // Loaded only now, because Vega takes longer to load than most sweeps take to run.
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // Vega measures text with the canvas package if it finds one installed, which would make the
  // layout differ between machines. This makes it estimate instead.
  (vega as unknown as { textMetrics: { canvas(use: boolean): void } }).textMetrics.canvas(false);
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: 'none' });
  const drawn = await view.toSVG();
  view.finalize();
  const ids = Array.from(
    drawn.matchAll(/<(?:linearGradient|clipPath) id="([^"]+)"/g),
    (match) => match[1],
  );
  const svg = printable(drawn)
    .replace(/<[^>]+>/g, (tag) =>
      tag
        // Vega numbers its gradients from a counter that all charts share.
        .replace(/( id="|url\(#)([\w-]+)/g, (whole, before, id) =>
          ids.includes(id) ? `${before}${name}-${ids.indexOf(id)}` : whole,
        )
        // Last digits of logarithms may differ between JavaScript engines, and no screen shows them.
        .replace(/ (d|transform|offset|stroke-width)="[^"]*"/g, (attribute) =>
          attribute.replace(/\d+\.\d{3,}(e-\d+)?/g, (number) =>
            String(Number(Number(number).toFixed(2))),
          ),
        ),
    )
    // A <title> is what browsers show on hover, with no script.
    .replace(
      /<path aria-label="([^"]*)" role="graphics-symbol" aria-roledescription="[^"]*"([^>]*)\/>/g,
      '<path$2><title>$1</title></path>',
    )
    .replace(/^<svg /, () => `<svg role="img" aria-label="${escapeMarkup(alt)}" `);
  return { name, alt, svg, isWide };
}
