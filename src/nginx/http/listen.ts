import type { Listener } from '../../plan/model.js';
import { has } from '../capabilities.js';
import { renderListen } from '../config/listen.js';
import type { Environment } from '../context.js';
import type { Token } from '../quote.js';

export function isSecure(listener: Listener): boolean {
  return listener.protocols.includes('HTTPS');
}

/** nginx takes a socket's options only once, so they stand with the port's default server. */
export function renderHttpListen(environment: Environment, listener: Listener, isDefault: boolean): Token {
  const options: string[] = [];
  if (isSecure(listener)) options.push('ssl', ...(has(environment.capabilities, 'http2Directive') ? [] : ['http2']));
  if (isDefault) options.push('default_server', `backlog=${environment.tuning.listenBacklog}`);
  return renderListen(environment, listener.port, options);
}
