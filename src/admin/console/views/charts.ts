/** Charts are inline SVG with attributes only, since the content security policy allows no inline style. */
import type { Activity, Traffic } from '../../overview.js';
import { type Html, html } from './html.js';
import { amount, byteRate, latency, NOTHING, percent } from './words.js';

const HEIGHT = 40;
/** With little traffic the last interval has no latency, so the headline looks back this far. */
const RECENT_POINTS = 12;

type Series = readonly (number | undefined)[];

interface Measure {
  title: string;
  style: string;
  of(point: Activity, seconds: number): number | undefined;
  format(value: number): string;
}

function measures(unit: string): Measure[] {
  return [
    {
      title: unit,
      style: 'rate',
      of: ({ requests }, seconds) => requests / seconds,
      format: (rate) => `${amount(rate)}/s`,
    },
    {
      title: 'Errors',
      style: 'errors',
      of: ({ requests, errors }) => (requests > 0 ? errors / requests : undefined),
      format: (share) => percent(share, 1),
    },
    {
      title: unit === 'Requests' ? 'Mean latency' : 'Mean time',
      style: 'time',
      of: (point) => point.meanLatencyMs,
      format: latency,
    },
    { title: 'Sent', style: 'bytes', of: ({ sentBytes }, seconds) => sentBytes / seconds, format: byteRate },
  ];
}

function peakOf(series: Series): number {
  return Math.max(0, ...series.map((value) => value ?? 0));
}

/** The line breaks where there is no value, and each stretch has the area below it. */
function shapes(series: Series): Html {
  const peak = peakOf(series) || 1;
  const stretches: [number, number][][] = [[]];
  for (const [x, value] of series.entries()) {
    if (value === undefined) stretches.push([]);
    else stretches.at(-1)?.push([x + 0.5, Math.round(10 * (HEIGHT - 1 - ((HEIGHT - 4) * value) / peak)) / 10]);
  }
  const drawn = stretches.filter((points) => points.length > 0);
  const lines = drawn.map((points) => `M${points.join(' ')}h0`);
  const areas = drawn.map((points, at) => `${lines[at]}V${HEIGHT}H${points[0]?.[0]}z`);
  return html`<path class="area" d="${areas.join('')}" /><path class="line" d="${lines.join('')}" />`;
}

function plot(series: Series, label: string, tips: readonly string[] = []): Html {
  const hovers = tips.map((tip, x) => html`<rect x="${x}" width="1" height="${HEIGHT}"><title>${tip}</title></rect>`);
  const box = `0 0 ${series.length} ${HEIGHT}`;
  return html`<svg class="plot" viewBox="${box}" preserveAspectRatio="none" role="img" aria-label="${label}">
    ${shapes(series)}${hovers}
  </svg>`;
}

/** The interval that is still filling would always look like a drop. */
function seriesOf({ points, intervalMs }: Traffic, measure: Pick<Measure, 'of'>): Series {
  return points.slice(0, -1).map((point) => measure.of(point, intervalMs / 1000));
}

export function trafficCharts(traffic: Traffic, unit: 'Requests' | 'Sessions'): Html {
  const charts = measures(unit).map((measure) => {
    const series = seriesOf(traffic, measure);
    const text = (value: number | undefined): string => (value === undefined ? NOTHING : measure.format(value));
    const clock = (at: number): string => new Date(traffic.points[at]?.time ?? 0).toISOString().slice(11, 19);
    const peak = peakOf(series) > 0 ? `peak ${text(peakOf(series))}` : '';
    const tips = series.map((value, at) => `${text(value)} at ${clock(at)} UTC`);
    return html`<figure class="card chart ${measure.style} ${!peak && 'flat'}">
      <figcaption>
        <span>${measure.title}</span><small>${peak}</small
        ><strong>${text(series.slice(-RECENT_POINTS).findLast((value) => value !== undefined))}</strong>
      </figcaption>
      ${plot(series, `${measure.title} over the last five minutes ${peak}`, tips)}
    </figure>`;
  });
  return html`<div class="charts">${charts}</div>`;
}

export function rateSparkline(traffic: Traffic): Html {
  const series = seriesOf(traffic, { of: ({ requests }, seconds) => requests / seconds });
  return html`<span class="spark">${plot(series, 'The last five minutes')}${amount(series.at(-1) ?? 0)}/s</span>`;
}

export function shareBar(part: number, whole: number): Html {
  const width = whole > 0 ? ((100 * part) / whole).toFixed(1) : 0;
  return html`<span class="share">
    <svg aria-hidden="true"><rect width="${width}%" height="100%" /></svg><span>${percent(part, whole)}</span>
  </span>`;
}
