/** The fields of a Balancer that the form has, and how they become its manifest. */
import { balancerSpecSchema } from '../../../api/balancer.js';
import { Rejection } from '../../../api/editor.js';
import type { Fault } from '../../../api/fault.js';
import { outlineOf } from '../../../api/outline.js';
import { HTTP_PROTOCOLS, TLS_PROTOCOLS } from '../../../api/protocols.js';
import { textAt, valueAt } from '../../../api/written.js';
import { applyFields, type Field, fieldsOf, metadataField, withValue } from './fields.js';
import type { Values } from './posted.js';

const outline = outlineOf(balancerSpecSchema);
const field = fieldsOf(outline);

/** A control that stands for no field of the resource. */
function extra(name: string, label: string, details: Partial<Field>): Field {
  return { name, path: [name], label, control: 'list', ...details };
}

export const IDENTITY = [
  metadataField('name', 'Name', { placeholder: 'shop', hint: 'Lower-case letters, digits and "-".' }),
  metadataField('namespace', 'Namespace', { usual: 'default' }),
];
export const HOSTNAMES = field(['hostnames'], 'Hostnames', {
  placeholder: 'shop.example.com',
  hint: 'One on each line; *.example.com works too. With none, it gets all that no other Balancer on the port claims.',
});
export const SECRET = field(['tls', 'secretName'], 'Secret', {
  hint: 'Where the certificate is kept; named after the Balancer if empty. To use a Secret that exists, name it and paste nothing.',
});
export const CERTIFICATE = extra('certificate', 'Certificate', {
  placeholder: '-----BEGIN CERTIFICATE-----',
  hint: 'PEM, with its chain after it. The key may be in here too.',
});
export const KEY = extra('key', 'Private key', {
  placeholder: 'Paste it, or choose its file',
  hint: 'It is never shown again.',
});
export const SERVERS = extra('servers', 'Addresses', {
  placeholder: '10.0.0.5:8080\n10.0.0.6:8080',
  hint: 'One on each line: host:port, or service/NAME:PORT for a Service. More can be added later.',
});

export const PROTOCOL = field(['protocol'], 'Protocol', { hint: 'What clients speak.' });
export const PORT = field(['port'], 'Port', { hint: '80 for HTTP and 443 for HTTPS, unless set.' });
export const REDIRECT = field(['tls', 'redirect'], 'Redirect plain HTTP to HTTPS');
export const REDIRECT_PORT = field(['tls', 'redirect', 'port'], 'Plain HTTP port', { under: REDIRECT });
export const PROFILE = field(['tls', 'profile'], 'TLS profile', {
  hint: 'Modern is TLS 1.3 only. Legacy lets very old clients in.',
});
export const ALGORITHM = field(['algorithm'], 'Algorithm', {
  usual: 'RoundRobin',
  hint: 'How a server is chosen. Each honours weights.',
});
export const HASH_KEY = [
  field(['hash', 'key', 0, 'type'], 'Hash by', { hint: 'The same value always goes to the same server.' }),
  field(['hash', 'key', 0, 'name'], 'Called', { hint: 'For a header, cookie or query parameter.' }),
];
export const BACKEND_PROTOCOL = field(['backendProtocol'], 'Servers speak', { usual: 'HTTP' });
export const SLOW_START = field(['slowStart'], 'Slow start', {
  hint: 'Such as 30s: the time over which a new server gets its full share.',
});
export const CHECK = field(['healthCheck'], 'Check the health of servers', {
  hint: 'One that fails gets no traffic until it passes again.',
});
export const CHECK_DETAILS = [
  field(['healthCheck', 'path'], 'Path to check', { under: CHECK, placeholder: '/', protocols: HTTP_PROTOCOLS }),
  field(['healthCheck', 'interval'], 'Every', { under: CHECK }),
  field(['healthCheck', 'fails'], 'Failures to leave', { under: CHECK }),
  field(['healthCheck', 'passes'], 'Passes to return', { under: CHECK }),
];
export const STICKY = field(['sessionAffinity'], 'Keep each session on one server', { initial: { cookie: {} } });
export const CACHE = field(['cache'], 'Cache responses', { hint: 'For as long as their Cache-Control header allows.' });
export const COMPRESSION = field(['compression'], 'Compress responses');

const FIXED = [
  PROTOCOL,
  PORT,
  HOSTNAMES,
  SECRET,
  PROFILE,
  REDIRECT,
  REDIRECT_PORT,
  ALGORITHM,
  ...HASH_KEY,
  BACKEND_PROTOCOL,
  SLOW_START,
  CHECK,
  ...CHECK_DETAILS,
  STICKY,
  CACHE,
  COMPRESSION,
];

const MAX_ROWS = outline.properties?.routes?.maxItems ?? 0;

export function routeFields(row: number): [Field, Field, Field] {
  return [
    field(['routes', row, 'path'], 'Path', { placeholder: '/path' }),
    field(['routes', row, 'pathType'], 'Match'),
    field(['routes', row, 'pool'], 'Pool', { placeholder: 'default' }),
  ];
}

export function routesOf(manifest: unknown): unknown[] {
  const routes = valueAt(manifest, ['spec', 'routes']);
  return Array.isArray(routes) ? routes : [];
}

/** A row for each route that is there or was typed, and an empty one. */
export function rowsOf(manifest: unknown, values: Values = new Map()): number[] {
  const typed = [...values].map(([name, value]) => value && /^spec\.routes\[(\d{1,3})\]\.(path|pool)$/.exec(name)?.[1]);
  const used = Math.max(routesOf(manifest).length, ...typed.map((row) => (row ? Number(row) + 1 : 0)));
  return Array.from({ length: Math.min(used + 1, MAX_ROWS) }, (_row, index) => index);
}

export function balancerFields(manifest?: unknown, values?: Values): Field[] {
  return [...FIXED, ...rowsOf(manifest, values).flatMap(routeFields)];
}

export function endsTls(manifest: unknown): boolean {
  return TLS_PROTOCOLS.some((protocol) => protocol === textAt(manifest, 'spec', 'protocol'));
}

/** An old route goes with its path. A new row counts once its path or pool is filled in. */
function keptRows(before: unknown, values: Values): number[] {
  return rowsOf(before, values).filter((row) => {
    const [path, , pool] = routeFields(row).map(({ name }) => values.get(name)?.trim());
    return row < routesOf(before).length ? path !== '' : path || pool;
  });
}

export function balancerFromForm(before: unknown, values: Values): unknown {
  const protocol = values.get(PROTOCOL.name) ?? textAt(before, ...PROTOCOL.path) ?? PROTOCOL.usual;
  let manifest = applyFields(before, balancerFields(before, values), values, protocol);
  if (protocol !== textAt(before, ...PROTOCOL.path)) {
    if (!endsTls(manifest)) manifest = withValue(manifest, ['spec', 'tls'], undefined);
    else if (protocol !== 'HTTPS') manifest = withValue(manifest, REDIRECT.path, undefined);
  }
  const routes = keptRows(before, values)
    .map((row) => routesOf(manifest)[row])
    .filter((route) => route !== undefined);
  if (routes.length === 0 && routesOf(manifest).length === 0) return manifest;
  return withValue(manifest, ['spec', 'routes'], routes.length > 0 ? routes : undefined);
}

/** Faults count the routes that are left, and the form still has the rows of those that went. */
export function byRow(rejection: Rejection, before: unknown, values: Values): Rejection {
  const rows = keptRows(before, values);
  const moved = ({ path, message }: Fault): Fault => ({
    path: path[1] === 'routes' && typeof path[2] === 'number' ? path.with(2, rows[path[2]] ?? path[2]) : path,
    message,
  });
  return rejection.status === 422 ? new Rejection(422, rejection.message, rejection.faults.map(moved)) : rejection;
}
