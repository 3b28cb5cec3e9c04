import { join } from 'node:path';
import type { Listener } from '../../plan/model.js';
import { has } from '../capabilities.js';
import { nameTableSizes, type TableSizes } from '../config/tables.js';
import type { Environment } from '../context.js';
import { lines, literal, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { renderBlockLogs } from '../traffic/logs.js';
import { renderForwardedVariables } from './forwarded.js';
import { renderPassDefaults } from './pass.js';
import { renderUnknownHost } from './server.js';

interface HttpView {
  names: TableSizes;
  variablesMax: number;
  temp: { directive: Token; path: Token }[];
  sendfile: Token;
  tcpNopush: Token;
  tcpNodelay: Token;
  lingers: boolean;
  tls: boolean;
  defaults: Token;
  unknownHosts: Token;
}

const render = template<HttpView>(import.meta.url, 'block');

const TEMP_USERS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

export function onOff(enabled: boolean): Token {
  return word(enabled ? 'on' : 'off');
}

export interface HttpContents {
  listeners: readonly Listener[];
  hostnames: readonly (readonly string[])[];
  /** How many shared directives there are. Each may define a few variables. */
  sharedCount: number;
}

/** What stands in the `http` block before the Balancers. */
export function renderHttpHead(environment: Environment, { listeners, hostnames, sharedCount }: HttpContents): Token {
  const { capabilities, layout, tuning } = environment;
  return render({
    names: nameTableSizes(hostnames.flat()),
    variablesMax: 2048 + 16 * sharedCount,
    temp: TEMP_USERS.filter((user) => !capabilities.without.has(`http_${user}`)).map((user) => ({
      directive: word(`${user}_temp_path`),
      path: literal(join(layout.temp, user)),
    })),
    sendfile: onOff(tuning.sendfile),
    tcpNopush: onOff(tuning.tcpNopush),
    tcpNodelay: onOff(tuning.tcpNodelay),
    lingers: has(capabilities, 'keepaliveMinTimeout'),
    tls: capabilities.modules.has('http_ssl'),
    defaults: lines([
      renderForwardedVariables(environment),
      renderPassDefaults(environment),
      renderBlockLogs(environment, 'http'),
    ]),
    unknownHosts: lines(listeners.map((listener) => !listener.catchAll && renderUnknownHost(environment, listener))),
  });
}
