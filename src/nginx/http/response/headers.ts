import { layersOf } from '../../../plan/settings.js';
import { type Token, value } from '../../quote.js';
import type { Place } from '../content.js';

/** An empty value stands for no header. */
export type Header = readonly [name: string, value: Token];

export const REMOVED = value('');

/** Keeps the last header of each name, under the spelling of the first. */
export function lastOfEachName(headers: Iterable<Header>): Header[] {
  const byName = new Map<string, Header>();
  for (const [name, content] of headers) {
    const key = name.toLowerCase();
    byName.set(key, [byName.get(key)?.[0] ?? name, content]);
  }
  return [...byName.values()];
}

/** What the user's `headers` do to one side of a route: the Balancer's changes, then the route's. */
export function headerChanges({ plan, route }: Place, side: 'request' | 'response'): Header[] {
  return lastOfEachName(
    layersOf(plan.spec, route.spec, 'headers').flatMap(({ setting: { [side]: changes } }): Header[] => [
      ...(changes?.remove ?? []).map((name): Header => [name, REMOVED]),
      ...(changes?.set ?? []).map((header): Header => [header.name, value(header.value)]),
    ]),
  );
}
