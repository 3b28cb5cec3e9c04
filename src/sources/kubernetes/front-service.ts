import type { V1ConfigMap, V1Service, V1ServicePort } from '@kubernetes/client-node';
import { parse } from 'yaml';
import { messageOf } from '../../api/fault.js';
import type { StatusAddress } from '../../api/status.js';
import { type FrontService, Refused, type ServicePort } from '../cluster.js';
import type { Plain } from './kinds.js';
import { NamedObject } from './named-object.js';
import type { ApiConnection } from './watch.js';

const TEMPLATE_KEY = 'service.yaml';
/** A Service must have a port, and deleting it while there is no Balancer would lose its address. */
const PLACEHOLDER: V1ServicePort = { port: 80, protocol: 'TCP' };

/** The template's own ports are always open, which is how a nodePort is pinned. */
function portsOf(pinned: readonly Plain<V1ServicePort>[], ports: readonly ServicePort[]): V1ServicePort[] {
  const listed = [...ports.map(({ port, transport }) => ({ port, protocol: transport.toUpperCase() })), ...pinned];
  const byName = new Map<string, V1ServicePort>();
  for (const { protocol = 'TCP', ...port } of listed.length > 0 ? listed : [PLACEHOLDER]) {
    const name = `${protocol.toLowerCase()}-${port.port}`;
    byName.set(name, { name, protocol, ...port });
  }
  return [...byName.values()].sort((a, b) => a.port - b.port || (a.protocol === 'TCP' ? -1 : 1));
}

/**
 * The Service is made from a template in the ConfigMap of the same name, which also owns it. So old and new replicas
 * agree on it during an upgrade, and it goes when the install does.
 */
export class KubernetesFrontService implements FrontService {
  readonly #template: NamedObject<V1ConfigMap>;
  readonly #service: NamedObject<V1Service>;

  constructor(
    connection: ApiConnection,
    namespace: string,
    readonly name: string,
  ) {
    this.#template = new NamedObject(connection, 'ConfigMap', namespace, name);
    this.#service = new NamedObject(connection, 'Service', namespace, name);
  }

  async follow(onChange: () => void): Promise<void> {
    await Promise.all([this.#template.follow(onChange), this.#service.follow(onChange)]);
  }

  ports(): ServicePort[] {
    const ports = this.#service.current?.spec?.ports ?? [];
    return ports.map(({ port, protocol }) => ({ port, transport: protocol === 'UDP' ? 'udp' : 'tcp' }));
  }

  /** Those from outside the cluster or, while it has none, those from inside. */
  addresses(): StatusAddress[] {
    const { spec, status } = this.#service.current ?? {};
    const ofIp = (value: string): StatusAddress => ({ type: 'IPAddress', value });
    const outside = (status?.loadBalancer?.ingress ?? []).flatMap(({ ip, hostname }): StatusAddress[] => [
      ...(ip ? [ofIp(ip)] : []),
      ...(hostname ? [{ type: 'Hostname' as const, value: hostname }] : []),
    ]);
    outside.push(...(spec?.externalIPs ?? []).map(ofIp));
    return outside.length > 0 ? outside : (spec?.clusterIPs ?? []).filter((ip) => ip !== 'None').map(ofIp);
  }

  async keep(ports: readonly ServicePort[]): Promise<void> {
    const owner = this.#template.asOwner();
    if (!owner) throw new Refused(`ConfigMap ${this.name}, which holds its template, does not exist; install it again`);
    const { metadata, spec } = this.#readTemplate();
    await this.#service.keep({
      metadata: { labels: metadata?.labels, annotations: metadata?.annotations, ownerReferences: [owner] },
      spec: { ...spec, ports: portsOf(spec?.ports ?? [], ports) },
    });
  }

  #readTemplate(): Plain<V1Service> {
    try {
      const template = parse(this.#template.current?.data?.[TEMPLATE_KEY] ?? '') as Plain<V1Service> | null;
      if (!template?.spec) throw new Error('it has no spec');
      return template;
    } catch (error) {
      throw new Refused(`${TEMPLATE_KEY} in ConfigMap ${this.name} must be a Service's manifest: ${messageOf(error)}`);
    }
  }
}
