import { joinHostPort } from '../../../api/address.js';
import { isRejection, type Kept } from '../../../api/editor.js';
import { HTTP_PROTOCOLS, SNI_PROTOCOLS } from '../../../api/protocols.js';
import { type BackendServer, type Balancer, keyOf } from '../../../api/resources.js';
import { balancerNameOf, textAt } from '../../../api/written.js';
import type { Inspection } from '../../../controller/controller.js';
import { visible } from '../../listing.js';
import { type Named, purge, read } from '../../operations.js';
import { poolsOf, type PoolView, trafficOf } from '../../overview.js';
import type { Visit } from '../../parts.js';
import { control } from '../forms/controls.js';
import { postedValues } from '../forms/posted.js';
import { pathOf, resourceIn } from '../paths.js';
import { trafficCharts } from '../views/charts.js';
import { balancerHealth } from '../views/health.js';
import { badge, button, card, type Content, facts, type Html, html, notice, table } from '../views/html.js';
import { heading, live, managedNotice, type PageContext, render } from '../views/layout.js';
import { poolCard, poolNameOf, type ServerRow, serverRows } from '../views/members.js';
import { certificateFacts, conditionsCard, healthNotice } from '../views/status.js';
import { counted, sentence, someOf, when } from '../views/words.js';

type Plan = Inspection['plan'];

interface PurgeOutcome {
  url: string;
  error?: string;
  done?: string;
}

export async function serversOf(visit: Visit, { namespace, name }: Named): Promise<BackendServer[]> {
  return (await visible(visit, 'BackendServer', namespace)).filter((server) => balancerNameOf(server) === name);
}

function isHttp({ spec }: Plan): boolean {
  return HTTP_PROTOCOLS.includes(spec.protocol);
}

function hasHostnames(plan: Plan): boolean {
  return isHttp(plan) || SNI_PROTOCOLS.includes(plan.spec.protocol);
}

function routesCard({ routes }: Plan): Html {
  const unmatched = routes.length > 1 ? 'Everything else' : 'Everything';
  const rows = routes.map(({ index, spec, pool }) => {
    const { path, pathType, pool: _pool, ...settings } = spec;
    const redirect = textAt(spec, 'redirect', 'url');
    const answer =
      redirect === undefined ? ('static' in spec ? 'Static files' : 'A fixed response') : `Redirect to ${redirect}`;
    const tags = Object.keys(settings).filter((name) => !['redirect', 'respond', 'static'].includes(name));
    return html`<tr>
      <td>${index === undefined ? unmatched : html`<code>${path}</code> <span class="muted">${pathType}</span>`}</td>
      <td>
        ${pool === undefined ? answer : html`Pool <code>${pool}</code>`}
        ${tags.map((name) => html`<span class="tag">${name}</span> `)}
      </td>
    </tr>`;
  });
  return card('Routes', table('', ['Path', 'Goes to'], rows), html`<span class="muted">In the order tried</span>`);
}

/** Works before DNS points here. Hostnames in a plan are normalised, so they need no quoting. */
function curlLine({ spec, port, hostnames }: Plan, address: string): string {
  const host = hostnames[0]?.replace('*', 'www');
  const url = `${spec.protocol.toLowerCase()}://${joinHostPort(host ?? address, port)}/`;
  return host ? `curl --connect-to ::${joinHostPort(address, port)} ${url}` : `curl ${url}`;
}

function detailsCard(balancer: Kept & Balancer, plan: Plan | undefined): Html {
  const addresses = (balancer.status?.addresses ?? []).map(({ value }) => value);
  return card(
    'Details',
    facts({
      Hostnames: plan && hasHostnames(plan) && (someOf(plan.hostnames, 20) || 'Any that no other Balancer claims'),
      Addresses: addresses.length > 0 && someOf(addresses, 4),
      'Try it':
        plan &&
        isHttp(plan) &&
        addresses[0] !== undefined &&
        html`<code class="copy">${curlLine(plan, addresses[0])}</code>`,
      File: balancer.place && html`<code>${balancer.place}</code>`,
      Created: when(balancer.metadata.creationTimestamp),
    }),
  );
}

function poolCards(pools: readonly PoolView[], rows: readonly ServerRow[], mayEdit: boolean): Html[] {
  const served = new Map(pools.flatMap((pool) => pool.servers.map((server) => [server.name, pool.name])));
  const poolOf = (row: ServerRow): string => served.get(row.name) ?? poolNameOf(row.resource);
  const names = [...new Set([...pools.map(({ name }) => name), ...rows.map(poolOf)])];
  return names
    .sort((a, b) => Number(b === 'default') - Number(a === 'default'))
    .map((name) =>
      poolCard(
        name,
        pools.find((pool) => pool.name === name),
        rows.filter((row) => poolOf(row) === name),
        mayEdit,
      ),
    );
}

function trafficView({ countsTraffic }: Visit, inspection: Inspection): Content {
  if (!countsTraffic) return notice('idle', 'Traffic is not counted.', 'Evenkeel runs with --no-traffic-metrics.');
  return [
    trafficCharts(trafficOf(inspection), isHttp(inspection.plan) ? 'Requests' : 'Sessions'),
    html`<p class="caption">Traffic through this replica. Charts show five minutes, and tables the last minute.</p>`,
  ];
}

function purgeCard(balancer: Balancer, outcome: PurgeOutcome | undefined): Html {
  const hint = 'One path, or all that start alike if it ends in *. It is removed on every replica.';
  const url = {
    name: 'url',
    label: 'Path to purge',
    hint,
    placeholder: '/assets/*',
    value: outcome?.url,
    error: outcome?.error,
  };
  return card(
    'Cache',
    html`<form id="purge" class="body inline" method="post" action="${pathOf(balancer)}/purge#purge">
      ${control(url)}<button>Purge</button>${outcome?.done && notice('good', outcome.done)}
    </form>`,
  );
}

function configCard(config: string): Html {
  return html`<details class="card">
    <summary><h2>nginx config</h2></summary>
    <pre tabindex="0">${config}</pre>
  </details>`;
}

async function rightsOver({ editor }: Visit, { namespace, name }: Named): Promise<Record<string, boolean | undefined>> {
  const [edit, remove, listServers, addServer, editServers] = await Promise.all([
    editor.may('patch', 'Balancer', namespace, name),
    editor.may('delete', 'Balancer', namespace, name),
    ...(['list', 'create', 'patch'] as const).map((verb) => editor.may(verb, 'BackendServer', namespace)),
  ]);
  return { edit, remove, listServers, addServer, editServers };
}

function hasCache({ spec, routes }: Plan): boolean {
  return [spec, ...routes.map((route) => route.spec)].some(({ cache }) => cache?.enabled);
}

async function show(context: PageContext, outcome?: PurgeOutcome, status?: 400): Promise<Response> {
  const visit = context.get('visit');
  const balancer = await read(visit, 'Balancer', resourceIn(context));
  const { metadata } = balancer;
  const [may, servers] = await Promise.all([rightsOver(visit, metadata), serversOf(visit, metadata)]);
  const inspection = visit.controller.inspect(keyOf(metadata));
  const { plan, config } = inspection ?? {};
  const pools = inspection ? poolsOf(inspection) : [];
  const rows = serverRows(servers, pools);
  const health = balancerHealth(balancer, rows);
  const certificate = balancer.status?.certificate;
  const path = pathOf(balancer);
  const actions: Content = [
    may.addServer && button(`${path}/servers/new`, 'Add server', 'primary'),
    may.edit && button(`${path}/edit`, 'Edit'),
    button(`${path}/yaml`, 'YAML'),
    may.remove && button(`${path}/delete`, 'Delete', 'danger'),
  ];
  const listening = plan ? `${plan.spec.protocol} on port ${plan.port}` : 'Not served';
  const overview = [
    heading(html`${metadata.name} ${badge(health)}`, `${listening} · namespace ${metadata.namespace}`, actions),
    healthNotice(health),
    managedNotice(balancer, 'idle'),
    inspection && trafficView(visit, inspection),
    may.listServers
      ? poolCards(pools, rows, may.editServers === true)
      : notice('idle', 'You may not list its servers.'),
    html`<div class="columns">
      <div class="stack">${plan && isHttp(plan) && routesCard(plan)} ${conditionsCard(balancer)}</div>
      <div class="stack">
        ${detailsCard(balancer, plan)}
        ${certificate && card('Certificate', certificateFacts(certificate, plan?.hostnames ?? []))}
      </div>
    </div>`,
  ];
  const body = [
    live('overview', overview),
    (outcome ?? (may.edit && plan && hasCache(plan))) && purgeCard(balancer, outcome),
    live('config', may.listServers && config && configCard(config)),
  ];
  return render(context, { title: metadata.name, crumbs: [], body }, status);
}

export function balancerPage(context: PageContext): Promise<Response> {
  return show(context);
}

export async function purgeAction(context: PageContext): Promise<Response> {
  const url = (await postedValues(context)).get('url')?.trim() ?? '';
  try {
    const { removed, replicas } = await purge(context.get('visit'), resourceIn(context), url);
    return await show(context, {
      url,
      done: `Removed ${counted(removed, 'response')} on ${counted(replicas, 'replica')}.`,
    });
  } catch (error) {
    if (!isRejection(error, 400, 409, 502)) throw error;
    return show(context, { url, error: sentence(error.message) }, 400);
  }
}
