import { type BackendServer, type Balancer, type Key, keyOf } from '../../../api/resources.js';
import { balancerNameOf, textAt, valueAt } from '../../../api/written.js';
import { visible } from '../../listing.js';
import { managerOf } from '../../managed.js';
import type { Visit } from '../../parts.js';
import { HOME, pathOf } from '../paths.js';
import { rateSparkline } from '../views/charts.js';
import { balancerHealth, type Health, needsAttention, serverHealth, worstFirst } from '../views/health.js';
import { badge, button, type Content, figure, hidden, type Html, html, notice, table } from '../views/html.js';
import { heading, live, type PageContext, render } from '../views/layout.js';
import { targetOf } from '../views/members.js';
import { counted, NOTHING, sentence, someOf } from '../views/words.js';

const PAGE_SIZE = 50;
const MOST_NOTED = 10;

interface Row {
  key: Key;
  balancer: Balancer;
  servers: BackendServer[];
  health: Health;
}

interface Query {
  q: string;
  show?: string;
  page: number;
}

function hostnamesOf({ spec }: Balancer): string[] {
  const names = valueAt(spec, ['hostnames']);
  return Array.isArray(names) ? names.filter((name) => typeof name === 'string') : [];
}

function listens({ spec, status }: Balancer): string {
  const port = status?.port ?? textAt(spec, 'port');
  return `${status?.protocol ?? textAt(spec, 'protocol') ?? 'HTTP'}${port === undefined ? '' : ` :${port}`}`;
}

/** Gives the rows, worst first, and the BackendServers whose Balancer is not among them. */
function rowsOf({ controller }: Visit, balancers: Balancer[], servers: BackendServer[]): [Row[], BackendServer[]] {
  const groups = new Map(balancers.map(({ metadata }) => [keyOf(metadata), [] as BackendServer[]]));
  const strays: BackendServer[] = [];
  for (const server of servers)
    (groups.get(`${server.metadata.namespace}/${balancerNameOf(server)}`) ?? strays).push(server);
  const rows = balancers.map((balancer) => {
    const key = keyOf(balancer.metadata);
    const own = groups.get(key) ?? [];
    const recent = controller.traffic.accounts.get(key)?.members.size ? controller.traffic.view(key).servers : {};
    const healths = own.map((server) => ({
      name: server.metadata.name,
      health: serverHealth(server, recent[keyOf(server.metadata)]),
    }));
    return { key, balancer, servers: own, health: balancerHealth(balancer, healths) };
  });
  const orphaned = strays.filter(({ status }) =>
    status?.conditions?.some(({ reason }) => reason === 'BalancerNotFound'),
  );
  return [rows.sort((a, b) => worstFirst(a, b) || (a.key < b.key ? -1 : 1)), orphaned];
}

function matchesServer(server: BackendServer, word: string): boolean {
  return `${server.metadata.name} ${targetOf(server)}`.toLowerCase().includes(word);
}

function matches({ key, balancer, servers }: Row, words: readonly string[]): boolean {
  const text = words.length > 0 ? [key, listens(balancer), ...hostnamesOf(balancer)].join(' ').toLowerCase() : '';
  return words.every((word) => text.includes(word) || servers.some((server) => matchesServer(server, word)));
}

function serverLinks(servers: readonly BackendServer[]): Content {
  const links = servers
    .slice(0, MOST_NOTED)
    .map((server) => html`<a href="${pathOf(server)}">${server.metadata.name}</a> `);
  return [links, servers.length > MOST_NOTED && `and ${servers.length - MOST_NOTED} more`];
}

function rowView({ controller }: Visit, { key, balancer, servers, health }: Row, words: readonly string[]): Html {
  const { metadata, status } = balancer;
  const manager = managerOf(balancer);
  const found = servers.filter((server) => words.some((word) => !key.includes(word) && matchesServer(server, word)));
  return html`<tr id="balancer-${key}" class="${health.tone}">
    <td class="state">${badge(health)}</td>
    <th scope="row">
      <a href="${pathOf(balancer)}">${metadata.name}</a> <span class="muted">${metadata.namespace}</span>
      ${manager && html`<span class="tag">${manager.tool}</span>`}
      ${health.why && html`<p class="why ${health.tone}">${sentence(health.why)}</p>`}
      ${found.length > 0 && html`<p class="why">Servers: ${serverLinks(found)}</p>`}
    </th>
    <td class="wide">
      <code>${listens(balancer)}</code> <span class="muted">${someOf(hostnamesOf(balancer), 1)}</span>
    </td>
    ${figure('Members up', status?.members ? `${status.members.ready} / ${status.members.total}` : NOTHING)}
    ${figure('Traffic', controller.traffic.accounts.has(key) ? rateSparkline(controller.traffic.view(key)) : NOTHING)}
  </tr>`;
}

function linkTo({ q, show, page }: Query): string {
  const query = new URLSearchParams({ ...(q && { q }), ...(show && { show }), ...(page > 1 && { page: `${page}` }) });
  return query.size > 0 ? `${HOME}?${query.toString()}` : HOME;
}

function results(visit: Visit, rows: readonly Row[], query: Query): Html {
  const words = query.q.toLowerCase().split(/\s+/).filter(Boolean).slice(0, 8);
  const found = rows.filter((row) => matches(row, words));
  const troubled = found.filter(({ health }) => needsAttention(health));
  const chosen = query.show ? troubled : found;
  const pages = Math.max(1, Math.ceil(chosen.length / PAGE_SIZE));
  const page = Math.min(query.page, pages);
  const shown = chosen.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((row) => rowView(visit, row, words));
  const tab = (label: string, count: number, show?: string): Html =>
    html`<a href="${linkTo({ q: query.q, show, page: 1 })}" aria-current="${String(show === query.show)}"
      >${label} <span class="tag">${count}</span></a
    >`;
  const turn = (label: string, to: number): Content =>
    to >= 1 && to <= pages && button(linkTo({ ...query, page: to }), label, 'small');
  const none = query.show && found.length > 0 ? 'Nothing needs attention.' : 'No Balancer matches.';
  return html`<section class="card">
    <nav class="tabs" aria-label="Filter">
      ${tab('All', found.length)} ${tab('Needs attention', troubled.length, 'attention')}
    </nav>
    ${shown.length > 0 ? table('rows', ['State', 'Balancer', 'Listens on', '#Members up', '#Traffic'], shown) : html`<p class="empty">${none}</p>`}
    ${pages > 1 && html`<nav class="pager" aria-label="Pages"><span class="muted">Page ${page} of ${pages}</span>${turn('Previous', page - 1)} ${turn('Next', page + 1)}</nav>`}
  </section>`;
}

function welcome({ credential }: Visit): Html {
  return html`<section class="card welcome">
    <img src="/assets/logo.svg" alt="" width="56" height="56" />
    <h2>${credential === 'kubernetes' ? 'No Balancers that you may list' : 'No Balancers yet'}</h2>
    <p class="muted">A Balancer listens on a port and spreads its traffic over your servers.</p>
    ${button(`${HOME}/new`, 'Create the first one', 'primary')}
  </section>`;
}

function notices(visit: Visit, orphans: readonly BackendServer[]): Content {
  const problems = visit.problems();
  const items = problems.slice(0, MOST_NOTED).map((problem) => html`<li>${problem}</li>`);
  return [
    problems.length > 0 &&
      notice(
        'bad',
        `${counted(problems.length, 'problem')} in the manifest files.`,
        html`<ul>
          ${items}
        </ul>`,
      ),
    orphans.length > 0 &&
      notice('warn', `${counted(orphans.length, 'server')} without a Balancer:`, serverLinks(orphans)),
  ];
}

export async function listPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const { q = '', show, page = '' } = context.req.query();
  const query = {
    q: q.slice(0, 300),
    show: show === 'attention' ? show : undefined,
    page: Math.max(1, parseInt(page) || 1),
  };
  const [balancers, servers] = await Promise.all([visible(visit, 'Balancer'), visible(visit, 'BackendServer')]);
  const [rows, orphans] = rowsOf(visit, balancers, servers);
  const search = html`<form class="search" role="search" action="${HOME}">
    <input type="search" name="q" value="${query.q}" aria-label="Search" placeholder="Name, host, port or server" />
    ${hidden('show', query.show)}
  </form>`;
  const nothing = visit.started() ? welcome(visit) : notice('idle', 'Evenkeel is reading the resources.');
  const body = [
    heading('Balancers', undefined, [search, button(`${HOME}/new`, 'New Balancer', 'primary')]),
    live('list', [notices(visit, orphans), rows.length > 0 ? results(visit, rows, query) : nothing]),
  ];
  return render(context, { title: 'Balancers', body });
}
