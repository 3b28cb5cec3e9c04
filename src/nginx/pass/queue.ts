/**
 * nginx's side of a queue. A request for which nginx finds no member is handed, whole, to the controller. That offers
 * it at a "door", a private server that sends it to the pool, until a member is below its cap. While the controller is
 * away, nginx tries the door once by itself.
 */
import type { Queue } from '../../api/settings/queue.js';
import { toMilliseconds } from '../../api/units.js';
import { digest } from '../../plan/digest.js';
import type { Pool } from '../../plan/model.js';
import { QUEUE_HEADERS } from '../../plan/queue-headers.js';
import { requireModule } from '../capabilities.js';
import type { Content, Fallback, Forwarding, Place } from '../http/content.js';
import { clientScheme, forwardedHeaders } from '../http/forwarded.js';
import { lines, literal, time, type Token, value, variable, word } from '../quote.js';
import { headerVariable } from '../request-part.js';
import { template } from '../template.js';
import { upstreamName } from '../upstream/upstream.js';
import { renderBuffering } from './buffering.js';
import { renderConnection, timeoutsOf } from './connection.js';
import { answerWith, fallbackPrefix, renderEmptyCheck } from './failure.js';
import { type Directive, moduleOf, renderDirectives, words } from './modules.js';
import { renderHeaders, renderRequest, renderResponse, renderSend } from './protocols.js';
import { crowdedFile, doorSocket, queueSocket } from './sockets.js';

type WaitView = Record<'emptyCheck' | 'untried' | 'report' | 'wait' | 'timeout' | 'tried', Token>;
type DoorView = Record<'name' | 'controller' | 'door' | 'client' | 'body' | 'tried' | 'untried', Token>;

const renderLine = template<{ crowded: Token; send: Token }>(import.meta.url, 'queue-line');
const renderNobody = template<{ name: Token }>(import.meta.url, 'queue-nobody');
const renderWait = template<WaitView>(import.meta.url, 'queue-wait');
const renderDoor = template<DoorView>(import.meta.url, 'queue-door');

const NOBODY = word('ek_nobody');

/** When nginx finds no member, it notes the upstream's name in place of an address. */
const UNTRIED = literal(`(^| )(p[0-9a-f]+|${String(NOBODY)})$`);

/** The location that the client came through acts on these, not the door. */
const INSTRUCTIONS = ['Redirect', 'Expires', 'Limit-Rate', 'Buffering', 'Charset'].map((name) => `X-Accel-${name}`);

const LONGEST_TIMEOUT_MS = toMilliseconds('24d');

/** Without this, a new request would take each place that comes free before a waiting one could. */
export function renderLiningUp(pool: Pool, { context }: Place): Token {
  context.share('http', 'queue', renderNobody({ name: NOBODY }));
  return renderLine({
    crowded: word(crowdedFile(context.environment.layout, pool.id)),
    send: renderSend(pool, NOBODY),
  });
}

/** The request already has the headers that the member is to see. */
function doorBody(pool: Pool, place: Place): Token {
  const module = moduleOf(pool);
  const headers = new Map([
    ['Host', value(headerVariable('Host'))],
    ['Upgrade', value(variable('ek_upgrade'))],
    ['Connection', value(variable('ek_connection'))],
    ...['Expect', ...Object.values(QUEUE_HEADERS)].map((name) => [name, value('')] as const),
  ]);
  // Unbuffered, nginx looks for a member before it has the body, so a refused offer costs only the headers.
  const buffering = { enabled: false, requests: false, headerSize: place.settings.buffering?.headerSize };
  return lines([
    renderRequest(pool, place, { scheme: headerVariable(QUEUE_HEADERS.scheme), headers }),
    renderConnection(pool, place.route, place.context),
    renderBuffering(module, buffering),
    renderDirectives(module, [
      ['ignore_headers', words(INSTRUCTIONS)],
      ...INSTRUCTIONS.map((name): Directive => ['pass_header', word(name)]),
      ['hide_header', word(QUEUE_HEADERS.tried)],
    ]),
    renderSend(pool, upstreamName(pool)),
  ]);
}

/** Routes that reach a pool alike share a door. Gives its id. */
function shareDoor(pool: Pool, place: Place): string {
  const { layout } = place.context.environment;
  const body = doorBody(pool, place);
  const id = digest(String(body));
  const door = renderDoor({
    name: word(`ek_queue_${id}`),
    controller: word(`unix:${queueSocket(layout)}`),
    door: word(`unix:${doorSocket(layout, id)}`),
    client: word(QUEUE_HEADERS.client),
    tried: word(QUEUE_HEADERS.tried),
    untried: UNTRIED,
    body,
  });
  place.context.share('http', `queue ${pool.id} ${id}`, door);
  return id;
}

function waitingHeaders(pool: Pool, place: Place, forwarding: Forwarding, door: string): Map<string, Token> {
  const { environment } = place.context;
  return new Map([
    ...forwardedHeaders(environment),
    ...forwarding.requestHeaders,
    [QUEUE_HEADERS.ticket, value([pool.balancer, pool.name, door, fallbackPrefix(pool, place)].join(' '))],
    [QUEUE_HEADERS.tried, value(variable('upstream_addr'))],
    [QUEUE_HEADERS.client, value(variable('remote_addr'))],
    [QUEUE_HEADERS.scheme, value(clientScheme(environment))],
  ]);
}

/** `caching` stores the responses to requests that have waited. */
export function queueFallback(
  pool: Pool,
  queue: Queue,
  place: Place,
  forwarding: Forwarding,
  caching: Content,
): Fallback {
  const { capabilities, layout } = place.context.environment;
  requireModule(capabilities, 'http_realip', ['spec', 'queue']);
  const door = shareDoor(pool, place);
  const prefix = fallbackPrefix(pool, place);
  const { connect, read } = timeoutsOf(pool, place.route);
  const patience = [queue.timeout, connect, read, pool.settings.retries?.timeout ?? '30s'].map(toMilliseconds);
  const url = `http://ek_queue_${door}`;
  const directives = lines([
    renderWait({
      emptyCheck: renderEmptyCheck(place),
      untried: UNTRIED,
      report: word(`http://unix:${queueSocket(layout)}`),
      wait: forwarding.target ? value(url, forwarding.target) : word(url),
      timeout: time(
        `${Math.min(
          LONGEST_TIMEOUT_MS,
          patience.reduce((sum, each) => sum + each),
        )}ms`,
      ),
      tried: word(QUEUE_HEADERS.tried),
    }),
    renderHeaders('proxy', waitingHeaders(pool, place, forwarding, door)),
    renderBuffering('proxy', place.settings.buffering),
    renderResponse('proxy', forwarding),
    caching.directives,
  ]);
  const fallbacks = [502, 503].map((status) => answerWith(`${prefix}_${status}`, status));
  return { name: `${prefix}_queue`, statuses: [502], content: { ...caching, directives, fallbacks } };
}
