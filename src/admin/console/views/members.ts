/** The tables of a pool's BackendServers and their members. */
import type { BackendServer } from '../../../api/resources.js';
import { textAt } from '../../../api/written.js';
import { managerOf } from '../../managed.js';
import { versionOf } from '../../manifest.js';
import type { Activity, MemberView, PoolView, ServerView } from '../../overview.js';
import { pathOf } from '../paths.js';
import { shareBar } from './charts.js';
import { type Health, memberHealth, serverHealth, worstFirst } from './health.js';
import { badge, button, card, type Content, figure, hidden, type Html, html, table } from './html.js';
import { amount, counted, latency, NOTHING, percent, sentence, spaced } from './words.js';

/** Those that fail come first, so they are never among the rest. */
const MEMBERS_IN_POOL = 5;
const MEMBERS_IN_SERVER = 200;
const SERVERS_IN_POOL = 200;

const FIGURES = ['#Share', '#Per minute', '#Errors', '#Latency'];

export interface ServerRow {
  name: string;
  resource: BackendServer;
  health: Health;
  /** Undefined while it is in no pool that is served. */
  view?: ServerView;
}

export function serverRows(servers: readonly BackendServer[], pools: readonly PoolView[]): ServerRow[] {
  const views = new Map(pools.flatMap((pool) => pool.servers.map((view) => [view.name, view])));
  return servers.map((resource) => {
    const view = views.get(resource.metadata.name);
    return { name: resource.metadata.name, resource, view, health: serverHealth(resource, view?.lastMinute) };
  });
}

export function poolNameOf({ spec }: BackendServer): string {
  return textAt(spec, 'pool') ?? 'default';
}

export function targetOf({ spec }: BackendServer): string {
  const service = textAt(spec, 'service', 'name');
  return (
    textAt(spec, 'address') ?? (service ? `service/${service}:${textAt(spec, 'service', 'port') ?? '?'}` : NOTHING)
  );
}

export function requestsOf(views: readonly { lastMinute?: Activity }[]): number {
  return views.reduce((sum, { lastMinute }) => sum + (lastMinute?.requests ?? 0), 0);
}

function figures(recent: Activity | undefined, total: number): Html[] {
  const { requests = 0, errors = 0, meanLatencyMs } = recent ?? {};
  return [
    figure('Share', shareBar(requests, total)),
    figure('Per minute', amount(requests)),
    figure('Errors', percent(errors, requests), errors > 0 ? 'bad' : ''),
    figure('Latency', latency(meanLatencyMs)),
  ];
}

function reason({ tone, why }: Health): Content {
  return why && html`<p class="why ${tone}">${sentence(why)}</p>`;
}

function memberRows(members: readonly MemberView[], total: number, most: number, inPool: boolean): Html[] {
  const rows = members.map((member) => ({ member, health: memberHealth(member) })).sort(worstFirst);
  const shown = rows.slice(0, most).map(
    ({ member, health }) =>
      html`<tr class="${inPool && 'member'}">
        <td class="state">${badge(health)}</td>
        <th scope="row"><code>${member.address}</code>${reason(health)}</th>
        ${inPool && html`<td></td>`} ${figures(member.lastMinute, total)} ${inPool && html`<td></td>`}
      </tr>`,
  );
  const rest = html`<tr class="member">
    <td></td>
    <td colspan="${inPool ? 7 : 5}" class="muted">and ${rows.length - most} more</td>
  </tr>`;
  return rows.length > most ? [...shown, rest] : shown;
}

/** One that a tool manages is changed on its own page, which says so first. */
function quickActions({ name, resource }: ServerRow): Html {
  const manager = managerOf(resource);
  if (manager) return button(pathOf(resource), `Managed by ${manager.tool}`, 'small');
  const set = (availability: string, label: string): Html =>
    html`<button class="small" name="spec.availability" value="${availability}" aria-label="${label} ${name}">
      ${label}
    </button>`;
  const availability = textAt(resource.spec, 'availability');
  return html`<form method="post" action="${pathOf(resource)}/edit">
    ${hidden('version', versionOf(resource))}${hidden('then', 'balancer')}
    ${availability === 'Draining' || availability === 'Unavailable' ? set('Available', 'Put back') : set('Draining', 'Drain')}
    ${availability !== 'Unavailable' && set('Unavailable', 'Take out')}
  </form>`;
}

function serverRow(row: ServerRow, total: number, mayEdit: boolean): Html {
  const { name, resource, health, view } = row;
  const members = view?.members ?? [];
  const sole = members.length === 1 && members[0]?.address !== targetOf(resource) && ` → ${members[0]?.address}`;
  return html`<tr id="server-${name}" class="${health.tone}">
      <td class="state">${badge(health)}</td>
      <th scope="row">
        <a href="${pathOf(resource)}">${name}</a>
        <code class="muted">${targetOf(resource)}${sole}</code>${reason(health)}
      </th>
      ${figure('Weight', textAt(resource.spec, 'weight') ?? 1)} ${figures(view?.lastMinute, total)}
      <td class="quick">${mayEdit && quickActions(row)}</td>
    </tr>
    ${members.length > 1 && memberRows(members, total, MEMBERS_IN_POOL, true)}`;
}

/** Rows keep their place as their health changes, so a button never moves from under the pointer. */
export function poolCard(name: string, pool: PoolView | undefined, rows: readonly ServerRow[], mayEdit: boolean): Html {
  const total = requestsOf(pool?.servers ?? []);
  const shown = rows.toSorted(worstFirst).slice(0, SERVERS_IN_POOL);
  const body = shown
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .map((row) => serverRow(row, total, mayEdit));
  const checks = pool?.healthChecked ? 'health checks on' : 'no health checks';
  const more =
    rows.length > shown.length && `And ${counted(rows.length - shown.length, 'more server')}; search for one by name.`;
  return card(
    html`Pool <code>${name}</code>`,
    rows.length === 0
      ? html`<p class="empty">No server is in this pool, so its traffic is refused.</p>`
      : [
          table('rows servers', ['State', 'Server', '#Weight', ...FIGURES, ''], body),
          more && html`<p class="empty">${more}</p>`,
        ],
    pool && html`<span class="muted">${spaced(pool.algorithm)} · ${checks}</span>`,
  );
}

export function membersCard({ members }: ServerView, poolRequests: number): Html {
  const rows = memberRows(members, poolRequests, MEMBERS_IN_SERVER, false);
  const body =
    rows.length > 0
      ? table('rows servers', ['State', 'Address', ...FIGURES], rows)
      : html`<p class="empty">It has none now.</p>`;
  return card('Members', body, html`<span class="muted">The last minute, on this replica</span>`);
}
