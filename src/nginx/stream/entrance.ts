/**
 * How connections get from a port that is shared by SNI to the server that they are for.
 *
 * A router in the stream block holds the port, and each server behind it listens on a private socket. nginx's own
 * `server_name` for streams would not do: access lists and limits run before the name is read.
 *
 * The router has two ways to hand a connection over. `pass` gives away the connection itself, at no cost. A relay
 * makes a second one and names the client in a PROXY header.
 */
import { join } from 'node:path';
import { SNI_PROTOCOLS } from '../../api/protocols.js';
import type { BalancerPlan, Listener } from '../../plan/model.js';
import { has, requireModule, Unsupported } from '../capabilities.js';
import type { Environment } from '../context.js';

/**
 * A worker that has been told to quit can no longer `pass`. That costs nothing while connections are accepted only
 * together with their handshake, but a PROXY header may come a whole round trip before it.
 */
export function relays({ capabilities }: Environment, listener: Listener): boolean {
  return listener.proxyProtocol || !has(capabilities, 'streamPass');
}

/**
 * Has connections accepted only together with their handshake. This is set on the socket, which old workers share,
 * so it stays on without a router: they go on passing for a moment after the reload that takes it away.
 */
export function acceptOptions(environment: Environment, listener: Listener): string[] {
  return speaksTls(listener) && !relays(environment, listener) ? ['deferred'] : [];
}

/**
 * Likewise, old workers go on relaying. Their way in has to exist then, so a server that might be relayed to always
 * has it. An idle socket costs a request nothing.
 */
export function hasEntrance(environment: Environment, listener: Listener): boolean {
  return listener.routesBySni || (relays(environment, listener) && canShare(environment, listener));
}

/** HTTP takes the client's address from one place, and a relay's header would displace `X-Forwarded-For`. */
function relayHidesProxies(environment: Environment, listener: Listener): boolean {
  const forwarded = environment.tuning.trustedProxies.length > 0 && !listener.proxyProtocol;
  return forwarded && relays(environment, listener) && listener.protocols.includes('HTTPS');
}

/** The modules that a router, and what stands behind it, need. */
function routerModules(environment: Environment, listener: Listener): string[] {
  if (!relays(environment, listener)) return ['stream_ssl_preread'];
  return ['stream_ssl_preread', 'stream_realip', ...(listener.protocols.includes('HTTPS') ? ['http_realip'] : [])];
}

function speaksTls({ protocols }: Listener): boolean {
  return protocols.some((protocol) => SNI_PROTOCOLS.includes(protocol));
}

function canShare(environment: Environment, listener: Listener): boolean {
  return (
    speaksTls(listener) &&
    routerModules(environment, listener).every((module) => environment.capabilities.modules.has(module)) &&
    !relayHidesProxies(environment, listener)
  );
}

export function requireRouter(environment: Environment, listener: Listener): void {
  const { capabilities } = environment;
  for (const module of routerModules(environment, listener)) requireModule(capabilities, module, ['spec', 'port']);
  if (!relayHidesProxies(environment, listener)) return;
  const sharing = `sharing port ${listener.port} between HTTPS and a TLS stream would hide the X-Forwarded-For of trusted proxies`;
  throw new Unsupported(
    ['spec', 'port'],
    `${sharing} on nginx ${capabilities.version}; use 1.25.5 or later, or another port`,
  );
}

function socket({ layout }: Environment, name: string): string {
  return `unix:${join(layout.sockets, `${name}.sock`)}`;
}

/** Where all HTTPS Balancers of a port listen. */
export function httpsEntrance(environment: Environment, { port }: Listener): string {
  return socket(environment, `https-${port}`);
}

export function streamEntrance(environment: Environment, { id }: BalancerPlan): string {
  return socket(environment, id);
}

/** Where a connection is closed. */
export function deadEnd(environment: Environment): string {
  return socket(environment, 'nobody');
}
