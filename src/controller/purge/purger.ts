import { z } from 'zod';
import { messageOf } from '../../api/fault.js';
import type { Key } from '../../api/resources.js';
import type { BalancerPlan } from '../../plan/model.js';
import { cachesOf } from '../../plan/passing.js';
import { MAX_URL_LENGTH, parsePurgeTarget, type PurgeTarget } from '../../plan/purge-target.js';

export const purgeRequestSchema = z.strictObject({
  url: z
    .string()
    .max(MAX_URL_LENGTH)
    .describe('A path with its query, or a prefix that ends in "*". After "https://HOST" it concerns only that host.'),
});

export const purgeResultSchema = z.object({
  removed: z.int().describe('The stored responses, slices and variants that were removed, on all replicas together.'),
  replicas: z.int().describe('The replicas that were purged.'),
});

export type PurgeResult = z.output<typeof purgeResultSchema>;

export interface Purging {
  /** Resolves once no replica has what `url` names. Rejects with a PurgeError. */
  purge(key: Key, url: string): Promise<PurgeResult>;
}

const STATUSES = { InvalidTarget: 400, NoCache: 409, Incomplete: 502 } as const;

export class PurgeError extends Error {
  readonly status: (typeof STATUSES)[keyof typeof STATUSES];

  constructor(
    readonly reason: keyof typeof STATUSES,
    message: string,
  ) {
    super(message);
    this.status = STATUSES[reason];
  }
}

/** What one replica did: the number that it removed, or why it could not. */
export interface ReplicaOutcome {
  peer: string;
  value?: unknown;
  error?: string;
}

export interface PurgerParts {
  planOf(key: Key): BalancerPlan | undefined;
  /** Removes from this replica's cache, and gives the number removed. */
  remove(key: Key, target: PurgeTarget): Promise<number>;
  /** Has every other replica run `purgeHere`. */
  askOthers(order: { key: Key; url: string }): Promise<ReplicaOutcome[]>;
}

const orderSchema = z.object({ key: z.string(), url: z.string() });

function targetOf(url: string): PurgeTarget {
  const target = parsePurgeTarget(url);
  if (target) return target;
  const expected = 'a path such as "/logo.png", a prefix such as "/assets/*", or either after "https://HOST"';
  throw new PurgeError('InvalidTarget', `url must be ${expected}, of at most ${MAX_URL_LENGTH} characters`);
}

export class Purger implements Purging {
  constructor(private readonly parts: PurgerParts) {}

  async purge(key: Key, url: string): Promise<PurgeResult> {
    const target = targetOf(url);
    const plan = this.parts.planOf(key);
    if (!plan || cachesOf(plan).length === 0) {
      throw new PurgeError('NoCache', `Balancer ${key} is not served with a cache, so there is nothing to purge`);
    }
    const failure = (peer: string) => (error: unknown) => [{ peer, error: messageOf(error) }];
    const asked: Promise<ReplicaOutcome[]>[] = [
      this.parts.remove(key, target).then((value) => [{ peer: 'this replica', value }], failure('this replica')),
      this.parts.askOthers({ key, url }).catch(failure('the other replicas')),
    ];
    const outcomes = (await Promise.all(asked)).flat();
    const failed = outcomes.filter(({ value }) => typeof value !== 'number');
    if (failed.length > 0) {
      const causes = failed.map(({ peer, error = 'no valid answer' }) => `${peer} (${error})`).join(', ');
      throw new PurgeError('Incomplete', `the purge failed on ${causes}; send it again`);
    }
    return { removed: outcomes.reduce((sum, { value }) => sum + Number(value), 0), replicas: outcomes.length };
  }

  /** Carries out what another replica's `askOthers` sent. */
  async purgeHere(order: unknown): Promise<number> {
    const { key, url } = orderSchema.parse(order);
    return this.parts.remove(key, targetOf(url));
  }
}
