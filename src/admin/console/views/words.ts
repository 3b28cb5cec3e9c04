import { type Html, html } from './html.js';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const RELATIVE = new Intl.RelativeTimeFormat('en');

const SPANS: [Intl.RelativeTimeFormatUnit, number][] = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
];

export const NOTHING = '–';

export function amount(value: number): string {
  return value > 0 && value < 0.05 ? '<0.1' : COMPACT.format(Math.round(value * 10) / 10);
}

export function percent(part: number, whole: number): string {
  return whole > 0 ? `${amount((100 * part) / whole)}%` : NOTHING;
}

export function latency(milliseconds: number | undefined): string {
  if (milliseconds === undefined) return NOTHING;
  if (milliseconds < 1) return '<1 ms';
  return milliseconds < 1000 ? `${amount(milliseconds)} ms` : `${amount(milliseconds / 1000)} s`;
}

export function byteRate(perSecond: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, perSecond)) / 3));
  return `${amount(perSecond / 1000 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}/s`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "RoundRobin" as "Round robin", and "SourceIP" as "Source IP". */
export function spaced(value: string): string {
  return value.replace(/(?<=[a-z])([A-Z][a-z]+|IP)/g, (word) => ` ${word === 'IP' ? word : word.toLowerCase()}`);
}

export function sentence(text: string): string {
  // The name of a field, a file or a user keeps its spelling.
  const opening = /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(text) ? opening : `${opening}.`;
}

export function relative(time: string, now = Date.now()): string {
  const ahead = Date.parse(time) - now;
  const [unit, length] = SPANS.find(([, span]) => Math.abs(ahead) >= span) ?? ['second', 1000];
  return Number.isNaN(ahead) ? time : RELATIVE.format(Math.round(ahead / length) || -0, unit);
}

export function when(time: string): Html {
  return html`<time datetime="${time}" title="${time}">${relative(time)}</time>`;
}

/** The first few, and how many more there are. */
export function someOf(items: readonly string[], most: number): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}
