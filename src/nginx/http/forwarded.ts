/** What a backend is told about the client. Only a trusted proxy's word on that is passed on. */
import { has, requireModule } from '../capabilities.js';
import type { Environment } from '../context.js';
import { type Token, value, type Variable, variable, word } from '../quote.js';
import { template } from '../template.js';

interface ForwardedView {
  portByPattern: boolean;
  trust: { proxies: Token[]; host: Token } | false;
}

const render = template<ForwardedView>(import.meta.url, 'forwarded');

function trustsProxies({ tuning }: Environment): boolean {
  return tuning.trustedProxies.length > 0;
}

/** The name that chose the Balancer, which `$http_host` need not be, with the port that the client gave. */
function hostParts({ capabilities }: Environment): Variable[] {
  const port = has(capabilities, 'requestPort') ? ['is_request_port', 'request_port'] : ['ek_port'];
  return ['host', ...port].map(variable);
}

function hostAndPort(environment: Environment): Token {
  return value(...hostParts(environment));
}

/** The scheme that the client used. */
export function clientScheme(environment: Environment): Variable {
  return variable(trustsProxies(environment) ? 'ek_forwarded_proto' : 'scheme');
}

/** The client's address, after those that a trusted proxy names. */
export function forwardedFor(environment: Environment): Variable {
  return variable(trustsProxies(environment) ? 'ek_forwarded_for' : 'remote_addr');
}

/** The URL that the client asked for, as parts of a `value`. */
export function clientUrl(environment: Environment): (string | Variable)[] {
  return [clientScheme(environment), '://', ...hostParts(environment), variable('request_uri')];
}

/** The headers of every proxied request. An empty value removes the client's header. */
export function forwardedHeaders(environment: Environment): Map<string, Token> {
  const trusting = trustsProxies(environment);
  const hops = variable('http_x_evenkeel_hops');
  const passed = (name: string, otherwise: Token): Token => (trusting ? value(variable(name)) : otherwise);
  return new Map([
    ['Host', hostAndPort(environment)],
    ['X-Real-IP', value(variable('remote_addr'))],
    ['X-Forwarded-For', value(forwardedFor(environment))],
    ['X-Forwarded-Proto', value(clientScheme(environment))],
    ['X-Forwarded-Host', passed('ek_forwarded_host', hostAndPort(environment))],
    ['X-Forwarded-Port', passed('ek_forwarded_port', value(''))],
    ['Forwarded', passed('ek_forwarded', value(''))],
    ['Proxy', value('')],
    // It doubles with each hop, so a request that goes round outgrows nginx's header buffer and is refused, long before
    // it has used up the connections that all Balancers share. Unlike a count, that needs no check in any request.
    ['X-Evenkeel-Hops', value(hops, hops, '1')],
    ['Upgrade', value(variable('ek_upgrade'))],
    ['Connection', value(variable('ek_connection'))],
  ]);
}

/** The variables that `forwardedHeaders` uses. */
export function renderForwardedVariables(environment: Environment): Token {
  const trusting = trustsProxies(environment);
  if (trusting) requireModule(environment.capabilities, 'http_realip', ['--trusted-proxies']);
  return render({
    portByPattern: !has(environment.capabilities, 'requestPort'),
    trust: trusting && { proxies: environment.tuning.trustedProxies.map(word), host: hostAndPort(environment) },
  });
}
