import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import { fails, type Finding, holds } from '../../api/conditions.js';
import { formatFault, show } from '../../api/fault.js';
import type { Key } from '../../api/resources.js';
import type { BalancerPlan, Objection, Refusal } from '../../plan/model.js';
import { type ConfigOutput, Refused } from '../../sources/cluster.js';
import type { Controller } from '../controller.js';
import type { Observation } from '../status/facts.js';
import { Chore } from './chore.js';
import type { Duty } from './duty.js';

const MAX_BYTES = 2 ** 20;
/** When not all fit, a Balancer over this gives way. A smaller one is never left out for the sake of others. */
const FAIR_BYTES = MAX_BYTES / 4;
const MAX_KEY_LENGTH = 253;
/** Each change of members renders everything, so under churn it gets a fifth of the time, and once a second. */
const restAfter = (tookMs: number): number => Math.min(Math.max(1000, 4 * tookMs), 10_000);

export interface Rendered {
  config: string;
  files: ReadonlyMap<string, Buffer | string>;
  /** The Balancers that were left out. */
  refusals: readonly Refusal[];
}

/** A ConfigMap has no folders, so a file in one is named FOLDER_NAME. */
function entriesOf({ config, files }: Rendered): Record<string, Buffer | string> {
  const flat = [...files].map(([path, content]) => [path.replaceAll('/', '_'), content] as const);
  return { 'nginx.conf': config, ...Object.fromEntries(flat) };
}

function fits(entries: Record<string, Buffer | string>): boolean {
  return Object.values(entries).reduce((sum, content) => sum + Buffer.byteLength(content), 0) <= MAX_BYTES;
}

const toLongNames: Objection = ({ paths }) => {
  const path = paths.find(({ length }) => length > MAX_KEY_LENGTH);
  if (path === undefined) return undefined;
  const folder = path.indexOf('/') + 1;
  const message = `the file name ${show(path.slice(folder))} is over ${MAX_KEY_LENGTH - folder} characters; shorten it`;
  return { reason: 'TooLarge', fault: { path: ['spec', 'routes'], message } };
};

const toLargeParts: Objection = (part) => {
  if (part.bytes <= FAIR_BYTES) return toLongNames(part);
  const message = `its config and files take over ${FAIR_BYTES / 1024} KiB, and with them the whole is over a ConfigMap's 1 MiB; shrink them, or move it to an install of another class`;
  return { reason: 'TooLarge', fault: { path: ['spec'], message } };
};

/** Publishes the config to a ConfigMap, and gives each Balancer the condition Published. */
export class Publisher implements Duty {
  readonly #chore: Chore;
  #leading = false;
  /** How the last attempt went for each Balancer, and for which of its plans. */
  #outcomes = new Map<Key, { plan: BalancerPlan; finding: Finding }>();

  constructor(
    private readonly output: ConfigOutput,
    private readonly controller: Controller,
    private readonly render: (objection: Objection) => Rendered,
    log: Logger,
  ) {
    this.#chore = new Chore(`publish to ConfigMap ${output.name}`, log, () => this.#publish(), restAfter);
    controller.addObserver((plan) => this.#observe(plan));
    controller.on('revision', () => this.#request()).on('balancer', () => this.#request());
  }

  start(): Promise<void> {
    return this.output.follow(() => this.#request());
  }

  assume(): Promise<void> {
    this.#leading = true;
    return this.#chore.run();
  }

  relieve(): void {
    this.#leading = false;
    this.#outcomes = new Map();
    this.controller.refresh();
  }

  #request(): void {
    if (this.#leading) this.#chore.request();
  }

  #observe(plan: BalancerPlan): Observation {
    if (!this.#leading) return {};
    const outcome = this.#outcomes.get(plan.key);
    if (outcome?.plan !== plan) return { waitingFor: `this version to be published to ConfigMap ${this.output.name}` };
    return { findings: [outcome.finding] };
  }

  async #publish(): Promise<void> {
    if (!this.#leading) return;
    const { balancers } = this.controller.revision;
    const whole = this.render(toLongNames);
    const rendered = fits(entriesOf(whole)) ? whole : this.render(toLargeParts);
    const general = await this.#write(entriesOf(rendered));
    const leftOut = new Map(rendered.refusals.map(({ plan, reason, fault }) => [plan.key, { reason, fault }]));
    const before = this.#outcomes;
    this.#outcomes = new Map();
    for (const plan of balancers) {
      const refusal = leftOut.get(plan.key);
      const finding = refusal ? fails('Published', refusal.reason, formatFault(refusal.fault)) : general;
      this.#outcomes.set(plan.key, { plan, finding });
      const earlier = before.get(plan.key);
      if (earlier?.plan !== plan || !isDeepStrictEqual(earlier.finding, finding)) this.controller.refresh([plan.key]);
    }
    // A config that is too large shrinks only through a change, but a refusal can end at any time.
    if (general.reason === 'Refused') throw new Error(general.message);
  }

  async #write(entries: Record<string, Buffer | string>): Promise<Finding> {
    const { name } = this.output;
    // The message names no size, or each change of members would rewrite the status of every Balancer.
    if (!fits(entries)) {
      const fix = 'move Balancers to an install of another class';
      return fails(
        'Published',
        'TooLarge',
        `The config is over a ConfigMap's 1 MiB, so ${name} stays as it was; ${fix}`,
      );
    }
    try {
      await this.output.keep(entries);
      return holds('Published', 'Published', `ConfigMap ${name} has the version that is served`);
    } catch (error) {
      if (error instanceof Refused) return fails('Published', 'Refused', error.message);
      throw error;
    }
  }
}
