import { toMilliseconds } from '../../api/units.js';
import type { PoolReport } from '../../backends/reports.js';
import type { Pool } from '../../plan/model.js';

/** nginx passes over a member that has failed just as over one at its cap. Only the latter is worth waiting for. */
export class Failures {
  /** By pool id and address: until when nginx leaves the member out. */
  readonly #until = new Map<string, number>();

  /** `tried` lists the addresses that one request failed on. */
  note(pool: Pool, report: PoolReport | undefined, tried: string): void {
    if (!tried.includes(':')) return;
    const now = performance.now();
    for (const [member, until] of this.#until) if (until < now) this.#until.delete(member);
    const addresses = new Set(tried.split(/, | : /));
    for (const { key, endpoints } of report?.servers ?? []) {
      const server = pool.servers.find((each) => each.key === key);
      if (!server?.maxFails) continue;
      for (const { address } of endpoints) {
        if (addresses.has(address)) this.#until.set(`${pool.id} ${address}`, now + toMilliseconds(server.failTimeout));
      }
    }
  }

  /** nginx never leaves out the only member of a pool. */
  isDown(pool: Pool, report: PoolReport | undefined): boolean {
    if (this.#until.size === 0) return false;
    const now = performance.now();
    const members = (report?.servers ?? []).flatMap(({ endpoints }) => endpoints.filter(({ weight }) => weight > 0));
    return members.length > 1 && members.every(({ address }) => (this.#until.get(`${pool.id} ${address}`) ?? 0) > now);
  }
}
