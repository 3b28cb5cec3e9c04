import { keyOf } from '../../../api/resources.js';
import { textAt } from '../../../api/written.js';
import { read } from '../../operations.js';
import { poolsOf } from '../../overview.js';
import { fieldView, stateInputs } from '../forms/controls.js';
import { AVAILABILITY, WEIGHT } from '../forms/server.js';
import { freshForm } from '../forms/state.js';
import { balancerOf, balancerPath, pathOf, resourceIn } from '../paths.js';
import { serverHealth } from '../views/health.js';
import { badge, button, card, facts, html } from '../views/html.js';
import { balancerCrumb, heading, live, managedNotice, type PageContext, render } from '../views/layout.js';
import { membersCard, poolNameOf, requestsOf, targetOf } from '../views/members.js';
import { conditionsCard, healthNotice } from '../views/status.js';
import { when } from '../views/words.js';

export async function serverPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const server = await read(visit, 'BackendServer', resourceIn(context));
  const { metadata, spec, status } = server;
  const [mayEdit, mayRemove] = await Promise.all(
    (['patch', 'delete'] as const).map((verb) =>
      visit.editor.may(verb, 'BackendServer', metadata.namespace, metadata.name),
    ),
  );
  const balancer = balancerOf(server);
  const inspection = visit.controller.inspect(keyOf(balancer));
  const pool =
    inspection && poolsOf(inspection).find(({ servers }) => servers.some(({ name }) => name === metadata.name));
  const view = pool?.servers.find(({ name }) => name === metadata.name);
  const health = serverHealth(server, view?.lastMinute);
  const path = pathOf(server);
  const actions = [
    mayEdit && button(`${path}/edit`, 'Edit'),
    button(`${path}/yaml`, 'YAML'),
    mayRemove && button(`${path}/delete`, 'Delete', 'danger'),
  ];
  const form = freshForm([WEIGHT, AVAILABILITY], server);
  const adjust = html`<form class="body inline" method="post" action="${path}/edit">
    ${stateInputs(form)} ${fieldView(form, WEIGHT)} ${fieldView(form, AVAILABILITY)}
    <button class="primary">Apply</button>
  </form>`;
  const probe = status?.lastProbeFailure;
  const details = facts({
    Balancer: html`<a href="${balancerPath(balancer)}">${balancer.name}</a>`,
    Pool: html`<code>${poolNameOf(server)}</code>`,
    Weight: textAt(spec, 'weight') ?? 1,
    Availability: textAt(spec, 'availability') ?? 'Available',
    'Last failed check': probe && html`<code>${probe.endpoint}</code>: ${probe.message}, ${when(probe.time)}`,
    File: server.place && html`<code>${server.place}</code>`,
    Created: when(metadata.creationTimestamp),
  });
  const body = [
    live('overview', [
      heading(
        html`${metadata.name} ${badge(health)}`,
        `${targetOf(server)} · namespace ${metadata.namespace}`,
        actions,
      ),
      healthNotice(health),
      managedNotice(server),
      view && membersCard(view, requestsOf(pool?.servers ?? [])),
    ]),
    mayEdit && card('Traffic', adjust),
    live('details', html`<div class="columns">${conditionsCard(server)} ${card('Details', details)}</div>`),
  ];
  return render(context, { title: metadata.name, crumbs: [balancerCrumb(balancer)], body });
}
