/** The routes that both kinds have. */
import type { Context } from 'hono';
import { z } from 'zod';
import { type Kept, Rejection, type ResourceKind } from '../../api/editor.js';
import { applyPatch } from '../../api/merge-patch.js';
import { toMilliseconds } from '../../api/units.js';
import { balancerNameOf, textAt } from '../../api/written.js';
import { published, visible } from '../listing.js';
import { consequence, managerOf } from '../managed.js';
import { Conflict, manifestOf, versionOf } from '../manifest.js';
import { awaitReady, create, isReady, namedIn, read, remove, requireRight, update } from '../operations.js';
import type { Visit } from '../parts.js';
import { bodyOf, checked, type Operation } from './operation.js';
import { PARAMETERS } from './schemas.js';

const waitQuery = z.object({ wait: PARAMETERS.wait.schema.optional() });

function answer(context: Context, kept: Kept, status: 200 | 201 | 202): Response {
  const manager = managerOf(kept);
  if (manager) context.header('Warning', `299 - "Managed by ${manager.tool}. ${consequence(manager)}"`);
  return context.json(published(kept), status, { ETag: `"${versionOf(kept)}"` });
}

function requirePreconditions({ req }: Context, body: unknown, current: Kept): void {
  const tags = (req.header('If-Match') ?? '*').split(/[\s",]+/);
  const resourceVersion = textAt(body, 'metadata', 'resourceVersion') ?? current.metadata.resourceVersion;
  const matches = tags.includes('*') || tags.includes(versionOf(current));
  if (!matches || resourceVersion !== current.metadata.resourceVersion) throw new Conflict(current);
}

/** `wait` is checked before the write, so that a mistake in it changes nothing. */
function writing(
  status: 200 | 201,
  write: (visit: Visit, context: Context, body: unknown) => Promise<Kept>,
): Operation['handle'] {
  return async (visit, context) => {
    const { wait } = checked(waitQuery, context.req.query());
    const kept = await write(visit, context, await bodyOf(visit, context));
    if (wait === undefined) return answer(context, kept, status);
    const settled = await awaitReady(visit, kept, toMilliseconds(wait), context.req.raw.signal);
    return answer(context, settled, isReady(settled) ? status : 202);
  };
}

function listOperations(kind: ResourceKind, plural: string): Operation[] {
  const answers = { 200: { description: 'With their status.', schema: `${kind}List` as const } };
  return [
    {
      id: `listAll${kind}s`,
      method: 'get',
      path: `/api/${plural}`,
      summary: `List the ${kind}s of every namespace in which you may list them`,
      answers,
    },
    {
      id: `list${kind}s`,
      method: 'get',
      path: `/api/namespaces/{namespace}/${plural}`,
      summary: `List the ${kind}s of a namespace`,
      parameters: kind === 'BackendServer' ? ['balancer'] : [],
      answers,
      async handle(visit, context) {
        const { namespace } = namedIn(context);
        const balancer = kind === 'BackendServer' ? context.req.query('balancer') : undefined;
        await requireRight(visit, 'list', kind, { namespace });
        const all = await visible(visit, kind, namespace);
        const items = all.filter((item) => balancer === undefined || balancerNameOf(item) === balancer);
        return context.json({ items: items.map(published) });
      },
    },
  ];
}

function writeOperations(kind: ResourceKind, collection: string): Operation[] {
  const stored = { description: 'As it is stored now.', schema: kind };
  const late = { description: 'Stored, and not Ready within the time given in "wait".', schema: kind };
  const changing = (manifest: (current: Kept, body: unknown) => unknown, guarded: boolean): Operation['handle'] =>
    writing(200, (visit, context, body) => {
      if (guarded && !context.req.header('If-Match') && textAt(body, 'metadata', 'resourceVersion') === undefined) {
        throw new Rejection(428, 'name the version to replace, in If-Match or metadata.resourceVersion, or use PATCH');
      }
      return update(visit, kind, namedIn(context), (current) => {
        requirePreconditions(context, body, current);
        return manifest(current, body);
      });
    });
  const common = { path: `${collection}/{name}`, answers: { 200: stored, 202: late } };
  return [
    {
      id: `create${kind}`,
      method: 'post',
      path: collection,
      summary: `Create a ${kind}`,
      parameters: ['wait'],
      body: kind,
      answers: { 201: stored, 202: late },
      handle: writing(201, (visit, context, body) =>
        create(visit, kind, body, { namespace: namedIn(context).namespace }),
      ),
    },
    {
      ...common,
      id: `replace${kind}`,
      method: 'put',
      summary: `Replace the version of a ${kind} that If-Match or metadata.resourceVersion names`,
      parameters: ['wait', 'If-Match'],
      body: kind,
      handle: changing((_current, body) => body, true),
    },
    {
      ...common,
      id: `patch${kind}`,
      method: 'patch',
      summary: `Change some fields of a ${kind}`,
      parameters: ['wait', 'If-Match'],
      body: 'MergePatch',
      handle: changing((current, body) => applyPatch(manifestOf(current), body), false),
    },
  ];
}

export function resourceOperations(kind: ResourceKind): Operation[] {
  const plural = `${kind.toLowerCase()}s`;
  const collection = `/api/namespaces/{namespace}/${plural}`;
  return [
    ...listOperations(kind, plural),
    {
      id: `get${kind}`,
      method: 'get',
      path: `${collection}/{name}`,
      summary: `Read a ${kind}`,
      answers: { 200: { description: 'With its status. The ETag names this version.', schema: kind } },
      handle: async (visit, context) => answer(context, await read(visit, kind, namedIn(context)), 200),
    },
    ...writeOperations(kind, collection),
    {
      id: `delete${kind}`,
      method: 'delete',
      path: `${collection}/{name}`,
      summary: `Delete a ${kind}, and nothing that refers to it`,
      parameters: ['If-Match'],
      answers: { 204: { description: 'It is gone.' } },
      async handle(visit, context) {
        const body = await bodyOf(visit, context, { optional: true });
        await remove(visit, kind, namedIn(context), (current) => requirePreconditions(context, body, current));
        return context.body(null, 204);
      },
    },
  ];
}
