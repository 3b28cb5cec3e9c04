/**
 * The `server` lines of an upstream. They must stand before the algorithm.
 *
 * nginx refuses `backup` once it has seen `hash` or `random`, but those do fall back to round robin, and so to the
 * backups, when they find no member that works.
 */
import { hasSockets, type Limits, limitsOf, linesOf, SERVICE } from '../../plan/lines.js';
import type { Member } from '../../plan/members.js';
import type { Pool } from '../../plan/model.js';
import type { RenderContext } from '../context.js';
import { lines, list, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { blockOf, sharePlaceholder } from './placeholder.js';

type ServerView = { address: Token; parameters: Token };

interface ServersView {
  resolver: Token;
  /** After a timeout nginx stops asking for as long again, so it must never give up on a controller that is away. */
  resolves: boolean;
  servers: ServerView[];
}

const render = template<ServersView>(import.meta.url, 'servers');
const renderResolver = template<{ port: number; brief: boolean }>(import.meta.url, 'resolver');

const RESOLVE = [`service=${SERVICE}`, 'resolve'];
const ROLE_FLAGS = { primary: [], backup: ['backup'], draining: ['drain'] };
const NOBODY = server(word('127.0.0.1:1'), ['down']);

/** Never answered. It makes nginx keep a list of backups under the algorithms that have none by themselves. */
const NO_BACKUPS = server(word('no-backups'), [...RESOLVE, 'backup']);

function server(address: Token, parameters: readonly string[]): ServerView {
  return { address, parameters: list(parameters.map(word)) };
}

function parametersOf({ maxConnections, maxFails, failSeconds, route }: Limits, role: Member['role']): string[] {
  return [
    `max_fails=${maxFails}`,
    `fail_timeout=${failSeconds}s`,
    ...(maxConnections > 0 ? [`max_conns=${maxConnections}`] : []),
    ...(route === undefined ? [] : [`route=${route}`]),
    ...ROLE_FLAGS[role],
  ];
}

function isRandom({ settings: { algorithm } }: Pool): boolean {
  return algorithm === 'Random' || algorithm === 'RandomTwo';
}

/**
 * With fewer than two primaries, `random` can reach the backups and then index its table of primaries by their
 * number, past its end. Two members that are never chosen keep it on the safe path.
 */
function padding(pool: Pool): ServerView[] {
  return isRandom(pool) ? [NOBODY, NOBODY] : [];
}

function resolved(pool: Pool, context: RenderContext, port: number): ServersView {
  const { all, mixed } = linesOf(pool);
  const { algorithm } = pool.settings;
  const servers = all.map(({ name, limits, role }) => server(word(name), [...RESOLVE, ...parametersOf(limits, role)]));
  if (!mixed && (isRandom(pool) || algorithm === 'Hash' || algorithm === 'SourceIP')) servers.push(NO_BACKUPS);
  sharePlaceholder(pool, context);
  context.share(blockOf(pool), 'resolver', renderResolver({ port, brief: false }));
  return {
    // The lines of a mixed pool are empty at times, and nginx ignores an emptied line for 10 s unless `valid` is set.
    resolver: lines([mixed && renderResolver({ port, brief: true })]),
    resolves: true,
    servers: [...servers, ...padding(pool)],
  };
}

function written(pool: Pool, context: RenderContext): ServersView {
  const limits = new Map(pool.servers.map((each) => [each.key, limitsOf(pool, each)]));
  const members = context.environment.membersOf(pool).filter((member) => limits.has(member.server));
  const servers = members.map(({ server: key, address, weight, role }) =>
    server(word(address), [`weight=${weight}`, ...parametersOf(limits.get(key) as Limits, role)]),
  );
  if (!members.some(({ role }) => role === 'primary')) {
    servers.push(pool.transport === 'http' ? server(sharePlaceholder(pool, context), ['max_fails=0']) : NOBODY);
  }
  if (members.some(({ role }) => role === 'backup')) servers.push(...padding(pool));
  return { resolver: lines([]), resolves: false, servers };
}

export function renderServers(pool: Pool, context: RenderContext): Token {
  const port = context.environment.responderPort;
  return render(port === undefined || hasSockets(pool) ? written(pool, context) : resolved(pool, context, port));
}
