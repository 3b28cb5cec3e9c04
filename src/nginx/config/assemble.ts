import { join } from 'node:path';
import { HTTP_PROTOCOLS } from '../../api/protocols.js';
import { isStream } from '../../api/settings/stream-faults.js';
import { digest } from '../../plan/digest.js';
import type { Listener } from '../../plan/model.js';
import { sortedBy } from '../../plan/order.js';
import { has } from '../capabilities.js';
import type { Block, Environment } from '../context.js';
import { renderHttpHead } from '../http/block.js';
import { controlSocket } from '../layout.js';
import { lines, literal, time, type Token, word } from '../quote.js';
import { renderStreamHead } from '../stream/block.js';
import { indent, template } from '../template.js';
import { type Listeners, listenersOf, type Section } from './section.js';

export interface Config {
  text: string;
  /** A digest of the text, which nginx gives as its answer on the control socket. */
  revision: string;
  sections: readonly Section[];
  listeners: readonly Listener[];
}

interface MainView {
  modules: Token[];
  root: boolean;
  pid: Token;
  failures: Token | false;
  logLevel: Token;
  workers: Token | number;
  connections: number;
  descriptors: number;
  shutdownTimeout: Token;
}

const renderMain = template<MainView>(import.meta.url, 'main');
const renderBlock = template<{ name: Token; body: Token }>(import.meta.url, 'block');
const renderControl = template<{ socket: Token; revision: Token; lingers: boolean }>(import.meta.url, 'control');

function mainView({ layout, tuning, managed, capabilities }: Environment, sections: readonly Section[]): MainView {
  const modules = [...new Set(sections.flatMap((section) => [...section.modules]))].sort();
  return {
    modules: modules.map((module) => literal(join(capabilities.modulesPath, `ngx_${module}_module.so`))),
    root: managed?.asRoot === true,
    pid: literal(layout.pid),
    failures: managed !== undefined && literal(layout.failures),
    logLevel: word(tuning.nginxLogLevel),
    workers: tuning.workers ?? word('auto'),
    connections: tuning.workerConnections,
    descriptors: 2 * tuning.workerConnections,
    shutdownTimeout: time(tuning.workerShutdownTimeout),
  };
}

function sharedIn(block: Block, sections: readonly Section[]): Token[] {
  const shared = new Map(sections.flatMap((section) => [...section.shared[block]]));
  return sortedBy(shared, ([name]) => name).map(([, directives]) => directives);
}

function controlServer({ layout, capabilities, managed }: Environment, revision: string): Token | undefined {
  if (!managed) return undefined;
  const socket = word(`unix:${controlSocket(layout)}`);
  return indent(
    renderControl({ socket, revision: word(revision), lingers: has(capabilities, 'keepaliveMinTimeout') }),
    1,
  );
}

/** The listeners as the `http` block sees them. A stream that is a port's catch-all answers no unknown `Host`. */
function httpListeners(listeners: readonly Listener[], sections: readonly Section[]): Listener[] {
  const streams = new Set(sections.filter(({ plan }) => isStream(plan.spec)).map(({ plan }) => plan.key));
  return listeners
    .filter(({ protocols }) => protocols.some((protocol) => HTTP_PROTOCOLS.includes(protocol)))
    .map((listener) =>
      listener.routesBySni && listener.catchAll && streams.has(listener.catchAll)
        ? { ...listener, catchAll: undefined }
        : listener,
    );
}

/** Joins sections into a whole config. Any subset of a revision's sections makes one that nginx can test. */
export function assemble(sections: readonly Section[], allListeners: Listeners, environment: Environment): Config {
  const listeners = sortedBy(
    new Set(sections.flatMap(({ plan }) => listenersOf(plan, allListeners))),
    ({ transport, port }) => `${String(port).padStart(5)}${transport}`,
  );
  const body = (block: Block, head: Token | undefined): Token =>
    lines([indent(lines([head, ...sharedIn(block, sections)]), 1), ...sections.map(({ text }) => text[block])]);
  const main = indent(renderMain(mainView(environment, sections)));
  const hostnames = sections.map(({ plan }) => plan.hostnames);
  const http = body(
    'http',
    renderHttpHead(environment, {
      listeners: httpListeners(listeners, sections),
      hostnames,
      sharedCount: sharedIn('http', sections).length,
    }),
  );
  const plans = sections.map(({ plan }) => plan);
  const hasStreams = sections.some(({ text }) => String(text.stream) !== '');
  const stream = body('stream', hasStreams ? renderStreamHead(environment, listeners, plans) : undefined);
  const revision = digest(String(lines([main, http, stream])));
  const text = lines([
    main,
    renderBlock({ name: word('http'), body: lines([http, controlServer(environment, revision)]) }),
    hasStreams && renderBlock({ name: word('stream'), body: stream }),
  ]);
  return { text: `${String(text)}\n`, revision, sections, listeners };
}

/** The section that holds a line of the config, counted from 1. */
export function sectionAt({ text, sections }: Config, line: number): Section | undefined {
  const titles = text.split('\n', line).filter((content) => /^( {2}# |\w)/.test(content));
  const key = /^ {2}# Balancer (\S+)$/.exec(titles.at(-1) ?? '')?.[1];
  return sections.find(({ plan }) => plan.key === key);
}
