import { isRejection, type Kept, type Rejection, type ResourceKind } from '../../../api/editor.js';
import type { BackendServer } from '../../../api/resources.js';
import { textAt } from '../../../api/written.js';
import { managerOf } from '../../managed.js';
import { Conflict, requireVersion, versionOf } from '../../manifest.js';
import { read, remove, requireRight } from '../../operations.js';
import type { Visit } from '../../parts.js';
import { wordsIn } from '../forms/fields.js';
import { balancerOf, balancerPath, HOME, pathOf, resourceIn } from '../paths.js';
import { button, type Content, hidden, html, notice } from '../views/html.js';
import { crumbsTo, heading, managedNotice, type PageContext, render } from '../views/layout.js';
import { counted, sentence, someOf } from '../views/words.js';
import { serversOf } from './balancer.js';
import { handleForm } from './form-page.js';

/** Those that a tool manages are left to it, or to their own page, which says so. */
async function removableServers(visit: Visit, { kind, metadata }: Kept): Promise<BackendServer[]> {
  if (kind !== 'Balancer' || !(await visit.editor.may('delete', 'BackendServer', metadata.namespace))) return [];
  return (await serversOf(visit, metadata)).filter((server) => !managerOf(server));
}

/** The version of each server that the page showed, by name. */
function versionsIn(text: string | undefined): Map<string, string> {
  return new Map(wordsIn(text).map((word) => [word.split(':')[0] ?? '', word.split(':')[1] ?? '']));
}

function unlessGone(error: unknown): void {
  if (!isRejection(error, 404)) throw error;
}

function reasonFor(rejection: Rejection, kind: ResourceKind): string {
  if (!(rejection instanceof Conflict)) return rejection.message;
  const what = rejection.current.kind === kind ? 'it' : `its server ${rejection.current.metadata.name}`;
  return `Somebody else changed ${what} meanwhile. Look at it again first.`;
}

function consequences(resource: Kept, servers: readonly BackendServer[]): Content {
  if (resource.kind === 'BackendServer')
    return html`<p>It gets no more traffic. To let its sessions finish first, drain it instead.</p>`;
  const secret = textAt(resource.spec, 'tls', 'secretName');
  const names = servers.map(({ metadata }) => metadata.name);
  const versions = servers.map((server) => `${server.metadata.name}:${versionOf(server)}`);
  return [
    html`<p>Its traffic ends at once. ${secret && html`The Secret <code>${secret}</code> stays.`}</p>`,
    names.length > 0 &&
      html`<div class="field toggle">
        <input type="checkbox" id="servers" name="servers" value="${versions.join(' ')}" checked />
        <label for="servers">Also delete its ${counted(names.length, 'server')}: ${someOf(names, 8)}</label>
      </div>`,
  ];
}

export function deletePage(kind: ResourceKind): (context: PageContext) => Promise<Response> {
  return async (context) => {
    const visit = context.get('visit');
    const resource = await read(visit, kind, resourceIn(context));
    const { metadata } = resource;
    await requireRight(visit, 'delete', kind, metadata);
    const servers = await removableServers(visit, resource);
    return handleForm(
      context,
      (posted) => {
        const { rejection } = posted ?? {};
        const why = rejection && reasonFor(rejection, kind);
        const body = [
          heading(`Delete ${metadata.name}?`, `${kind} in namespace ${metadata.namespace}`),
          why && notice('bad', 'The deletion did not finish.', sentence(why)),
          managedNotice(resource),
          html`<form class="card body stack" method="post" action="${pathOf(resource)}/delete">
            ${hidden('version', versionOf(resource))} ${consequences(resource, servers)}
            <div class="actions">
              <button class="primary danger">Delete</button>${button(pathOf(resource), 'Cancel')}
            </div>
          </form>`,
        ];
        return render(context, { title: 'Delete', crumbs: crumbsTo(resource), body, narrow: true }, rejection?.status);
      },
      async (values) => {
        const shown = versionsIn(values.get('servers'));
        const asShown = (server: Kept): void => requireVersion(server, shown.get(server.metadata.name) ?? '');
        for (const name of shown.keys())
          await read(visit, 'BackendServer', { namespace: metadata.namespace, name }).then(asShown, unlessGone);
        await remove(visit, kind, metadata, (current) => requireVersion(current, values.get('version') ?? ''));
        for (const server of servers.filter((each) => shown.has(each.metadata.name)))
          await remove(visit, 'BackendServer', server.metadata, asShown).catch(unlessGone);
        const orphan = resource.status?.conditions?.some(({ reason }) => reason === 'BalancerNotFound');
        return `${kind === 'Balancer' || orphan ? HOME : balancerPath(balancerOf(resource))}?done=deleted`;
      },
    );
  };
}
