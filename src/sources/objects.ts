/** Cuts Kubernetes' own objects down to what Evenkeel needs. Any input is tolerated: what is malformed is left out. */
import { isIP } from 'node:net';
import { isRecord } from '../api/outline.js';
import { type Data, type EndpointSlice, keyOf, type Service } from '../api/resources.js';
import type { OwnedSlice } from './store.js';

export const SERVICE_LABEL = 'kubernetes.io/service-name';

type Fields = Record<string, unknown>;

function fields(value: unknown): Fields {
  return isRecord(value) ? value : {};
}

function items(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function text(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function slimPorts(ports: unknown): EndpointSlice['ports'] {
  return items(ports)
    .filter(isRecord)
    .map(({ name, port, protocol }) => ({
      name: text(name) ?? '',
      ...(typeof port === 'number' && Number.isInteger(port) && port >= 1 && port <= 65535 && { port }),
      protocol: text(protocol) ?? 'TCP',
    }));
}

export function slimService(object: unknown): Service {
  const spec = fields(fields(object).spec);
  const externalName = spec.type === 'ExternalName' ? text(spec.externalName) : undefined;
  const ipFamilies = items(spec.ipFamilies).filter((family) => typeof family === 'string');
  return {
    ports: slimPorts(spec.ports).flatMap(({ port, ...rest }) => (port === undefined ? [] : [{ ...rest, port }])),
    ...(externalName !== undefined && { externalName }),
    ...(spec.clusterIP === 'None' && { headless: true }),
    ...(ipFamilies.length > 0 && { ipFamilies }),
  };
}

function slimEndpoint(endpoint: Fields, addressType: string): EndpointSlice['endpoints'] {
  // Kubernetes gives no meaning to any address but the first.
  const address = text(items(endpoint.addresses)[0]);
  if (address === undefined) return [];
  if (addressType !== 'FQDN' && (`IPv${isIP(address)}` !== addressType || address.includes('%'))) return [];
  const conditions = fields(endpoint.conditions);
  const ready = conditions.ready !== false;
  const serving = typeof conditions.serving === 'boolean' ? conditions.serving : ready;
  const { uid, name } = fields(endpoint.targetRef);
  const target = text(uid) ?? text(name);
  return [{ address, ready, serving, terminating: conditions.terminating === true, ...(target && { target }) }];
}

/** Undefined for a slice that belongs to no Service. */
export function slimEndpointSlice(object: unknown): OwnedSlice | undefined {
  const { metadata, addressType: written, ports, endpoints } = fields(object);
  const { namespace, labels } = fields(metadata);
  const name = text(fields(labels)[SERVICE_LABEL]);
  if (name === undefined) return undefined;
  const addressType = text(written) ?? 'IPv4';
  return {
    service: keyOf({ namespace: text(namespace) ?? 'default', name }),
    slice: {
      addressType,
      ports: slimPorts(ports),
      endpoints: items(endpoints).flatMap((endpoint) => slimEndpoint(fields(endpoint), addressType)),
    },
  };
}

function decodeAll(values: unknown, encoding: BufferEncoding): [string, Buffer][] {
  return Object.entries(fields(values)).flatMap(([name, value]) =>
    typeof value === 'string' ? [[name, Buffer.from(value, encoding)]] : [],
  );
}

/** A Secret's `stringData` overrides its `data`, as in the API server. */
export function decodeData(kind: 'Secret' | 'ConfigMap', object: unknown): Data {
  const { data, stringData, binaryData } = fields(object);
  const [encoded, plain] = kind === 'Secret' ? [data, stringData] : [binaryData, data];
  return Object.fromEntries([...decodeAll(encoded, 'base64'), ...decodeAll(plain, 'utf8')]);
}
