import type { Key } from '../../api/resources.js';
import type { Backends } from '../../backends/backends.js';
import type { BalancerPlan } from '../../plan/model.js';
import type { Tally } from '../../plan/traffic.js';
import { History, INTERVAL_MS, type TrafficView } from './history.js';
import { type Counted, Totals } from './totals.js';

interface MemberAccount {
  pool: string;
  server: Key;
  address: string;
  history: History;
}

export interface Account {
  totals: Totals;
  servers: Map<Key, Totals>;
  history: History;
  /** By address. One that has left is kept while it has recent traffic, so that its last requests are counted. */
  members: Map<string, MemberAccount[]>;
  /** Whether `members` may lack some. */
  stale: boolean;
}

/** Books nginx's traffic to Balancers, BackendServers and members. Only those that have had traffic take memory. */
export class Ledger {
  readonly accounts = new Map<Key, Account>();

  constructor(
    private readonly planOf: (key: Key) => BalancerPlan | undefined,
    private readonly backends: Pick<Backends, 'report' | 'observe'>,
  ) {}

  /** A Balancer's plan or members changed, or it is gone. */
  changed(key: Key): void {
    const account = this.accounts.get(key);
    const plan = this.planOf(key);
    if (!account) return;
    if (!plan) this.accounts.delete(key);
    account.stale = true;
    const present = new Set(plan?.pools.flatMap(({ servers }) => servers.map((server) => server.key)));
    for (const server of account.servers.keys()) if (!present.has(server)) account.servers.delete(server);
  }

  book(tally: Tally, now = Date.now()): void {
    const { way, count, sentBytes, receivedBytes, latency } = tally;
    const { balancer, stream, status, cache, attempts } = way;
    const plan = this.planOf(balancer);
    if (!plan) return;
    const account = this.#accountOf(plan, now);
    account.totals.add({ stream, status, count, cache, sentBytes, receivedBytes, latency });
    account.history.record(now, count, status, sentBytes, latency);
    for (const index of attempts.keys()) this.#bookAttempt(account, tally, index, now);
  }

  view(key: Key, now = Date.now()): TrafficView {
    const account = this.accounts.get(key);
    const byServer = new Map<Key, MemberAccount[]>();
    for (const member of [...(account?.members.values() ?? [])].flat()) {
      if (member.history.isEmpty(now)) continue;
      if (!byServer.has(member.server)) byServer.set(member.server, []);
      byServer.get(member.server)?.push(member);
    }
    const view: TrafficView = {
      intervalMs: INTERVAL_MS,
      points: (account?.history ?? new History()).series(now),
      servers: {},
      members: {},
    };
    for (const [server, members] of byServer) {
      view.servers[server] = History.total(
        members.map(({ history }) => history),
        now,
      );
      view.members[server] = Object.fromEntries(
        members.map(({ address, history }) => [address, History.total([history], now)]),
      );
    }
    return view;
  }

  /** Bytes and times are known only for the attempt that ended the request. */
  #bookAttempt(account: Account, tally: Tally, index: number, now: number): void {
    const { way, count, sentBytes, receivedBytes, memberLatency: latency } = tally;
    const { address = '', status = 0 } = way.attempts[index] ?? {};
    const candidates = account.members.get(address);
    const member = candidates?.find(({ pool }) => pool === way.pool) ?? candidates?.[0];
    if (!member) return;
    const { stream } = way;
    const last = index === way.attempts.length - 1;
    const counted: Counted = last
      ? { stream, status, count, sentBytes, receivedBytes, latency }
      : { stream, status, count };
    if (!account.servers.has(member.server)) account.servers.set(member.server, new Totals());
    account.servers.get(member.server)?.add(counted);
    member.history.record(now, count, status, counted.sentBytes ?? 0, counted.latency);
    // A member that fails quickly is not fast.
    if (last && status < 500 && latency.count > 0)
      this.backends.observe(member.pool, address, latency.sumMs / latency.count, latency.count);
  }

  #accountOf(plan: BalancerPlan, now: number): Account {
    const account = this.accounts.get(plan.key) ?? {
      totals: new Totals(),
      servers: new Map(),
      history: new History(),
      members: new Map(),
      stale: true,
    };
    this.accounts.set(plan.key, account);
    if (account.stale) account.members = this.#membersOf(plan, account.members, now);
    account.stale = false;
    return account;
  }

  #membersOf(plan: BalancerPlan, before: Account['members'], now: number): Account['members'] {
    const servers = new Set(plan.pools.flatMap((pool) => pool.servers.map(({ key }) => key)));
    const isKept = ({ server, history }: MemberAccount): boolean => servers.has(server) && !history.isEmpty(now);
    const members = new Map(
      [...before]
        .map(([address, known]) => [address, known.filter(isKept)] as const)
        .filter(([, kept]) => kept.length > 0),
    );
    for (const { id: pool } of plan.pools) {
      for (const { key: server, endpoints } of this.backends.report(pool)?.servers ?? []) {
        for (const { address } of endpoints) {
          const known = members.get(address) ?? [];
          if (known.some((member) => member.pool === pool && member.server === server)) continue;
          members.set(address, [{ pool, server, address, history: History.recent() }, ...known]);
        }
      }
    }
    return members;
  }
}
