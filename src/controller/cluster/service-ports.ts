import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { StatusAddress } from '../../api/status.js';
import { claimsOf, portName } from '../../plan/claims.js';
import type { BalancerPlan } from '../../plan/model.js';
import { type FrontService, Refused, type ServicePort } from '../../sources/cluster.js';
import type { Controller } from '../controller.js';
import type { Observation } from '../status/facts.js';
import { Chore } from './chore.js';
import type { Duty } from './duty.js';

/** Keeps the Service's ports in step with nginx's, and holds a Balancer back until the Service has its ports. */
export class ServicePorts implements Duty {
  readonly #chore: Chore;
  #leading = false;
  /** Undefined until nginx has a revision: a replica that knows no Balancers yet must not close their ports. */
  #wanted?: readonly ServicePort[];
  #open = new Set<string>();
  /** Of those that are open, the ones that have been for less than the delay. */
  readonly #fresh = new Set<string>();
  #addresses: StatusAddress[] = [];
  /** Why the cluster would not take a port, by its name. */
  #refusals = new Map<string, string>();

  constructor(
    private readonly service: FrontService,
    private readonly controller: Controller,
    /** Nothing tells when every node's proxy has a new port, so it is given this long. */
    private readonly delayMs: number,
    log: Logger,
  ) {
    this.#chore = new Chore(`keep Service ${service.name} in step`, log, () => this.#keep());
    controller.addObserver((plan) => this.#observe(plan));
    controller.on('revision', ({ listeners }) => {
      this.#wanted = listeners;
      this.#chore.request();
    });
  }

  async start(): Promise<void> {
    let listed = false;
    await this.service.follow(() => {
      const before = this.#open;
      this.#read();
      if (listed) this.#delay([...this.#open].filter((name) => !before.has(name)));
      this.#chore.request();
    });
    listed = true;
  }

  assume(): Promise<void> {
    this.#leading = true;
    return this.#chore.run();
  }

  relieve(): void {
    this.#leading = false;
  }

  #observe(plan: BalancerPlan): Observation {
    const addresses = this.#addresses;
    const closed = claimsOf(plan).find((claim) => !this.#open.has(portName(claim)) || this.#fresh.has(portName(claim)));
    if (!closed) return { addresses };
    const refusal = this.#refusals.get(portName(closed));
    const cause = refusal === undefined ? '' : `, which was refused: ${refusal}`;
    return { addresses, waitingFor: `Service ${this.service.name} to get port ${closed.port}${cause}` };
  }

  #read(): void {
    const [open, addresses] = [this.#open, this.#addresses];
    this.#open = new Set(this.service.ports().map(portName));
    this.#addresses = this.service.addresses();
    if (isDeepStrictEqual(addresses, this.#addresses)) this.#refresh((name) => open.has(name) !== this.#open.has(name));
    else this.controller.refresh();
  }

  #delay(opened: readonly string[]): void {
    if (opened.length === 0) return;
    for (const name of opened) this.#fresh.add(name);
    setTimeout(() => {
      for (const name of opened) this.#fresh.delete(name);
      this.#refresh((name) => opened.includes(name));
    }, this.delayMs).unref();
  }

  #refresh(isAffected: (port: string) => boolean): void {
    const plans = this.controller.revision.balancers.filter((plan) => claimsOf(plan).map(portName).some(isAffected));
    this.controller.refresh(plans.map(({ key }) => key));
  }

  async #keep(): Promise<void> {
    const wanted = this.#wanted;
    if (!wanted) return;
    const refusals = new Map<string, string>();
    const refusal = await this.#try(wanted);
    if (refusal) await this.#keepAcceptable(wanted, refusals);
    if (!isDeepStrictEqual(refusals, this.#refusals)) this.#refresh((name) => !this.#open.has(name));
    this.#refusals = refusals;
    if (refusal) throw refusal;
  }

  /** A quota or a policy that refuses one port must not keep the others closed, so it is found by halving. */
  async #keepAcceptable(wanted: readonly ServicePort[], refusals: Map<string, string>): Promise<void> {
    const accepted = wanted.filter((port) => this.#open.has(portName(port)));
    const added = wanted.filter((port) => !this.#open.has(portName(port)));
    const general = await this.#try(accepted);
    const add = async (ports: ServicePort[]): Promise<void> => {
      const refusal = general ?? (await this.#try([...accepted, ...ports]));
      if (!refusal) accepted.push(...ports);
      else if (general || ports.length === 1) for (const port of ports) refusals.set(portName(port), refusal.message);
      else for (const half of [ports.slice(0, ports.length >> 1), ports.slice(ports.length >> 1)]) await add(half);
    };
    if (added.length > 0) await add(added);
  }

  async #try(ports: readonly ServicePort[]): Promise<Refused | undefined> {
    try {
      if (this.#leading) await this.service.keep(ports);
      return undefined;
    } catch (error) {
      if (error instanceof Refused) return error;
      throw error;
    }
  }
}
