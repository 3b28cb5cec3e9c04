/** The routes about what a Balancer is doing, and for its certificate. */
import type { Context } from 'hono';
import { Rejection } from '../../api/editor.js';
import { keyOf } from '../../api/resources.js';
import type { Inspection } from '../../controller/controller.js';
import { namedIn, purge, read, requireRight, storeCertificate } from '../operations.js';
import { poolsOf, trafficOf } from '../overview.js';
import type { Visit } from '../parts.js';
import { bodyOf, checked, type Operation } from './operation.js';
import { SCHEMAS } from './schemas.js';

const BALANCER = '/api/namespaces/{namespace}/balancers/{name}';

/** Pools and config name BackendServers, so they take the right to list those too. */
async function inspect(visit: Visit, context: Context, { withServers }: { withServers: boolean }): Promise<Inspection> {
  const { metadata } = await read(visit, 'Balancer', namedIn(context));
  if (withServers) await requireRight(visit, 'list', 'BackendServer', { namespace: metadata.namespace });
  const inspection = visit.controller.inspect(keyOf(metadata));
  if (!inspection) throw new Rejection(409, `Balancer ${keyOf(metadata)} is not being served; its status says why`);
  return inspection;
}

export const balancerOperations: Operation[] = [
  {
    id: 'getPools',
    method: 'get',
    path: `${BALANCER}/pools`,
    summary: "Read a Balancer's pools, with the health and recent traffic of each member",
    answers: { 200: { description: 'As this replica sees them.', schema: 'Pools' } },
    handle: async (visit, context) =>
      context.json({ items: poolsOf(await inspect(visit, context, { withServers: true })) }),
  },
  {
    id: 'getTraffic',
    method: 'get',
    path: `${BALANCER}/traffic`,
    summary: "Read a Balancer's recent traffic",
    answers: { 200: { description: 'What went through this replica.', schema: 'Traffic' } },
    handle: async (visit, context) => context.json(trafficOf(await inspect(visit, context, { withServers: false }))),
  },
  {
    id: 'getConfig',
    method: 'get',
    path: `${BALANCER}/config`,
    summary: "Read a Balancer's part of the nginx config",
    answers: { 200: { description: 'What nginx has confirmed. Empty before that.', schema: 'text' } },
    handle: async (visit, context) => context.text((await inspect(visit, context, { withServers: true })).config ?? ''),
  },
  {
    id: 'purge',
    method: 'post',
    path: `${BALANCER}/purge`,
    summary: "Remove responses from a Balancer's cache, on every replica",
    body: 'PurgeRequest',
    answers: { 200: { description: 'Every replica has purged.', schema: 'PurgeResult' } },
    async handle(visit, context) {
      const { url } = checked(SCHEMAS.PurgeRequest, await bodyOf(visit, context));
      return context.json(await purge(visit, namedIn(context), url));
    },
  },
  {
    id: 'putCertificate',
    method: 'put',
    path: '/api/namespaces/{namespace}/certificates/{name}',
    summary: 'Store a certificate and its key in the Secret of this name, which is created if need be',
    body: 'KeyPair',
    answers: { 200: { description: 'What the certificate says.', schema: 'Certificate' } },
    async handle(visit, context) {
      // The usual messages would quote a key that is in the wrong place.
      const { data } = SCHEMAS.KeyPair.safeParse(await bodyOf(visit, context));
      if (!data) throw new Rejection(422, 'give "certificate" and "key", each as PEM text, and nothing else');
      const pair = visit.readers.keyPair(data.certificate, data.key);
      await storeCertificate(visit, namedIn(context), pair, true);
      return context.json(pair.summary);
    },
  },
];
