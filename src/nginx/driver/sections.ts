import type { Key } from '../../api/resources.js';
import type { BalancerPlan, Refusal } from '../../plan/model.js';
import { type Listeners, listenersOf, renderSection, type Section } from '../config/section.js';
import type { Environment } from '../context.js';

/** The latest rendering of each Balancer, so that a revision renders only what changed. */
export class SectionCache {
  readonly #entries = new Map<Key, { listeners: string; rendered: Section | Refusal }>();

  constructor(private readonly environment: Environment) {}

  get(plan: BalancerPlan, all: Listeners): Section | Refusal {
    const listeners = JSON.stringify(listenersOf(plan, all));
    const known = this.#entries.get(plan.key);
    if (known?.rendered.plan === plan && known.listeners === listeners) return known.rendered;
    const rendered = renderSection(plan, all, this.environment);
    this.#entries.set(plan.key, { listeners, rendered });
    return rendered;
  }

  forget(key: Key): void {
    this.#entries.delete(key);
  }

  keepOnly(keys: Pick<ReadonlySet<Key>, 'has'>): void {
    for (const key of this.#entries.keys()) if (!keys.has(key)) this.#entries.delete(key);
  }
}
