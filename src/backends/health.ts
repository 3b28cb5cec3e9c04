import { timestamp } from '../api/conditions.js';
import type { HealthCheck } from '../api/settings/health-check.js';
import type { ProbeFailure } from '../api/status.js';

/** What probes have shown of one endpoint. */
export class Health {
  state: 'Checking' | 'Ready' | 'Unhealthy' = 'Checking';
  lastFailure: ProbeFailure | undefined;
  /** Results in a row that speak against `state`. */
  #against = 0;

  constructor(
    private readonly address: string,
    /** It may have been serving before checks began, so it goes on until a probe says otherwise. */
    private readonly trusted: boolean,
  ) {}

  get usable(): boolean {
    return this.state === 'Ready' || (this.state === 'Checking' && this.trusted);
  }

  /** Takes a result, which is a pass unless `reason` is given, and says whether anything that shows has changed. */
  record(reason: string | undefined, { fails, passes }: Pick<HealthCheck, 'fails' | 'passes'>): boolean {
    const { state, lastFailure } = this;
    const verdict = reason === undefined ? 'Ready' : 'Unhealthy';
    this.#against = verdict === state ? 0 : this.#against + 1;
    if (state === 'Checking' || this.#against >= (reason === undefined ? passes : fails)) {
      this.state = verdict;
      this.#against = 0;
    }
    // Failures that repeat, and lone ones that change nothing, keep the first time: status would never rest otherwise.
    if (reason !== undefined && (reason !== lastFailure?.message || this.state !== state)) {
      this.lastFailure = { endpoint: this.address, message: reason, time: timestamp(new Date()) };
    }
    return this.state !== state || this.lastFailure !== lastFailure;
  }
}
