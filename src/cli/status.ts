import { findCondition } from '../api/conditions.js';
import { isRecord } from '../api/outline.js';
import { type BackendServer, type Balancer, keyOf, type Resource } from '../api/resources.js';
import type { Counts } from '../api/status.js';
import { textAt } from '../api/written.js';
import { listAll, printable, tokenOf } from './admin-client.js';
import { statusOptions } from './options/commands.js';
import { type Environment, resolveOptions } from './options/resolve.js';

/** A field of a spec, which is shown as written and may be anything. */
function field(value: unknown, ...path: string[]): string | undefined {
  return textAt(value, ...path)?.slice(0, 80);
}

function table(rows: readonly (string | undefined)[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell ?? '-')));
  const widths = cells.reduce<number[]>(
    (most, row) => row.map(({ length }, at) => Math.max(length, most[at] ?? 0)),
    [],
  );
  return cells
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function ratio(counts: Counts | undefined): string | undefined {
  return counts && `${counts.ready}/${counts.total}`;
}

function readiness({ metadata, status }: Resource): string {
  if (status?.observedGeneration !== metadata.generation) return 'Pending';
  const ready = findCondition(status.conditions, 'Ready');
  return ready?.status === 'True' ? 'Yes' : `No (${ready?.reason ?? 'Unknown'})`;
}

function balancerRow(balancer: Balancer): (string | undefined)[] {
  const { metadata, spec, status } = balancer;
  const names: unknown[] = isRecord(spec) && Array.isArray(spec.hostnames) ? spec.hostnames : [];
  const hostnames = `${field(names[0]) ?? '*'}${names.length > 1 ? ` +${names.length - 1}` : ''}`;
  const protocol = status?.protocol ?? field(spec, 'protocol') ?? 'HTTP';
  const port = field(status, 'port') ?? field(spec, 'port');
  return [keyOf(metadata), protocol, port, hostnames, ratio(status?.members), readiness(balancer)];
}

function serverRow(server: BackendServer): (string | undefined)[] {
  const { metadata, spec, status } = server;
  const service = field(spec, 'service', 'name');
  return [
    keyOf(metadata),
    field(spec, 'balancerRef', 'name'),
    field(spec, 'pool') ?? 'default',
    field(spec, 'address') ?? (service && `service ${service}:${field(spec, 'service', 'port') ?? '?'}`),
    field(spec, 'weight') ?? '1',
    field(spec, 'availability') ?? 'Available',
    ratio(status?.endpoints),
    readiness(server),
  ];
}

/** A resource can be Ready and still have something wrong: its last good version may be what serves. */
function complaints(resource: Resource): string[] {
  const wrong = (resource.status?.conditions ?? []).filter(
    ({ type, status }) => (status === 'True') === (type === 'Stalled'),
  );
  const messages = wrong.map(({ message }) => message);
  if (resource.kind === 'BackendServer') {
    const { lastProbeFailure: probe, endpoints } = resource.status ?? {};
    if (probe && endpoints?.ready !== endpoints?.total) messages.push(`${probe.endpoint}: ${probe.message}`);
  }
  const distinct = [...new Set(messages)].filter(
    (text) => !messages.some((other) => other !== text && other.includes(text)),
  );
  return distinct.map((message) => `${resource.kind} ${keyOf(resource.metadata)}: ${message}`);
}

function formatStatus(balancers: Balancer[], servers: BackendServer[], problems: string[]): string {
  const balancerHead = ['BALANCER', 'PROTOCOL', 'PORT', 'HOSTNAMES', 'MEMBERS', 'READY'];
  const serverHead = ['BACKENDSERVER', 'BALANCER', 'POOL', 'TARGET', 'WEIGHT', 'AVAILABILITY', 'ENDPOINTS', 'READY'];
  const wrong = [...problems, ...[...balancers, ...servers].flatMap(complaints)];
  return [
    balancers.length > 0 ? table([balancerHead, ...balancers.map(balancerRow)]) : 'There are no Balancers.',
    ...(servers.length > 0 ? [table([serverHead, ...servers.map(serverRow)])] : []),
    ...(wrong.length > 0 ? [['PROBLEMS', ...wrong.map(printable)].join('\n')] : []),
  ].join('\n\n');
}

export async function status(flags: Record<string, unknown>, env: Environment): Promise<void> {
  const given = resolveOptions(statusOptions, flags, env);
  // A kubeconfig's plugin may ask the user to sign in, which is to happen once.
  const options = { ...given, token: await tokenOf(given) };
  const [{ items, problems }, servers] = await Promise.all([
    listAll<Balancer>(options, 'balancers'),
    listAll<BackendServer>(options, 'backendservers'),
  ]);
  const chosen = <Item extends Resource>(all: Item[]): Item[] =>
    all
      .filter(({ metadata }) => options.namespace.length === 0 || options.namespace.includes(metadata.namespace))
      .sort((a, b) => (keyOf(a.metadata) < keyOf(b.metadata) ? -1 : 1));
  const [balancers, backendServers] = [chosen(items), chosen(servers.items)];
  if (flags.json) console.log(JSON.stringify({ balancers, backendServers, problems }, null, 2));
  else console.log(formatStatus(balancers, backendServers, problems));
}
