/** What the controller would say of a set of manifests, with the file and line of each field. */
import { type Fault, formatFault } from '../api/fault.js';
import type { Key, Resource } from '../api/resources.js';
import { discover } from '../backends/discovery.js';
import type { BalancerVerdict } from '../plan/balancer.js';
import { draftBalancer } from '../plan/draft.js';
import { type Plan, planAll } from '../plan/plan.js';
import type { Policy } from '../plan/policy.js';
import { idOf } from '../sources/folder/entry.js';
import { type Finding, type Inputs, readInputs } from './inputs.js';
import type { ReviewOptions } from './options/commands.js';

const ABSENT = 'is not among these files';

export class Review {
  readonly inputs: Inputs;
  readonly policy: Policy;
  readonly plan: Plan;
  /** Otherwise what seems to be absent may be in a document that could not be read. */
  readonly #allRead: boolean;

  static async of(paths: readonly string[], options: ReviewOptions, className?: string): Promise<Review> {
    const inputs = await readInputs(paths);
    if (inputs.manifests.size === 0 && inputs.findings.length === 0) {
      throw new Error(`found no Balancer, BackendServer or object that they use in ${paths.join(', ')}`);
    }
    return new Review(inputs, options, className);
  }

  constructor(inputs: Inputs, { allowLocalBackends, admin, probes }: ReviewOptions, className?: string) {
    const ownPorts = new Set([admin, probes].map((address) => Number(address.split(':').at(-1))));
    this.inputs = inputs;
    this.#allRead = inputs.findings.length === 0;
    this.policy = { allowLocalBackends, ownPorts, ownAddresses: new Set(), ownFolders: [] };
    this.plan = planAll(inputs.store, this.policy, className);
    for (const verdict of this.plan.balancers.values()) {
      this.#reviewBalancer(verdict);
      this.#reviewPools(verdict);
    }
    for (const { key, invalid, balancer } of this.plan.servers.values()) {
      for (const fault of invalid?.faults ?? []) this.report('BackendServer', key, fault);
      if (invalid || balancer === undefined || this.plan.balancers.has(balancer)) continue;
      const message = `Balancer ${balancer} ${ABSENT}`;
      this.report('BackendServer', key, { path: ['spec', 'balancerRef', 'name'], message }, true);
    }
  }

  /** In the order of files and lines. */
  get findings(): Finding[] {
    return this.inputs.findings
      .filter(({ note }) => !note || this.#allRead)
      .toSorted((a, b) => a.file.localeCompare(b.file, 'en') || (a.line ?? 0) - (b.line ?? 0));
  }

  get faultCount(): number {
    return this.inputs.findings.filter(({ note }) => !note).length;
  }

  report(kind: Resource['kind'], key: Key, fault: Fault, note = false): void {
    const id = idOf({ kind, key });
    const { file = '', lineOf } = this.inputs.manifests.get(id) ?? {};
    this.inputs.findings.push({ file, line: lineOf?.(fault.path), message: `${id}: ${formatFault(fault)}`, note });
  }

  #reviewBalancer({ key, resource, invalid, unresolved }: BalancerVerdict): void {
    const uses = unresolved ? (draftBalancer(resource, undefined, this.policy).versions[0]?.uses ?? []) : [];
    const absent = uses.filter(({ reference }) => !this.inputs.store.data(reference));
    for (const { path, reference } of absent) {
      this.report('Balancer', key, { path, message: `${idOf(reference)} ${ABSENT}` }, true);
    }
    const broken = unresolved?.faults.filter(({ path }) => !absent.some((use) => use.path.join() === path.join()));
    for (const fault of [invalid?.faults, broken, this.plan.obstacles.get(key)?.faults].flatMap((some) => some ?? [])) {
      this.report('Balancer', key, fault);
    }
  }

  #reviewPools({ key, plans: [plan] }: BalancerVerdict): void {
    const world = { snapshot: this.inputs.store, policy: this.policy, lookup: (): undefined => undefined };
    for (const { name, servers, transport, port } of plan?.pools ?? []) {
      if (servers.length === 0 && plan?.requiredPools.includes(name)) {
        const message = `pool ${name} has no valid BackendServer among these files`;
        this.report('Balancer', key, { path: [], message }, true);
      }
      for (const { key: server, target } of servers) {
        const fault = discover(target, { transport, port }, world).unresolved?.fault;
        const absent =
          target.kind === 'service' && !world.snapshot.service(target.service) && `Service ${target.service} ${ABSENT}`;
        if (fault)
          this.report('BackendServer', server, { ...fault, message: absent || fault.message }, absent !== false);
      }
    }
  }
}
