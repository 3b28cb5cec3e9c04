/** The CGI parameters that describe a request to FastCGI, uWSGI and SCGI. */
import type { Pool } from '../../plan/model.js';
import { fastCgiOf, scriptsOf } from '../../plan/scripts.js';
import type { RenderContext } from '../context.js';
import type { Place } from '../http/content.js';
import { escapeRegex, list, type Token, value, type Variable, variable, word } from '../quote.js';
import { choose } from './choice.js';
import { moduleOf, renderDirectives } from './modules.js';

/** What the parameters are made from. A request that has waited in a queue finds some of it elsewhere. */
export interface Origin {
  scheme: Variable;
  /** As `Forwarding.target`. */
  target?: Variable;
  /** An empty value removes the client's header. */
  headers: ReadonlyMap<string, Token>;
}

type Params = Record<string, Token>;

const own = (name: string): Token => value(variable(name));

/** PHP takes an empty HTTPS for "on" in places, and an empty PATH_INFO has made php-fpm write out of bounds. */
const OMITTED_IF_EMPTY = /^(HTTPS$|PATH_INFO$|HTTP_)/;

function requestUri({ target }: Origin, context: RenderContext): Token {
  if (!target) return own('request_uri');
  return value(choose(context, target, [['.', value(target)]], value(...['uri', 'is_args', 'args'].map(variable))));
}

function usualParams({ plan, context }: Place, origin: Origin): Params {
  return {
    GATEWAY_INTERFACE: value('CGI/1.1'),
    SERVER_SOFTWARE: value('nginx'),
    SERVER_PROTOCOL: own('server_protocol'),
    SERVER_NAME: own('host'),
    SERVER_PORT: value(String(plan.port)),
    REMOTE_ADDR: own('remote_addr'),
    REMOTE_PORT: own('remote_port'),
    REQUEST_METHOD: own('request_method'),
    REQUEST_SCHEME: value(origin.scheme),
    HTTPS: value(choose(context, origin.scheme, [['^https$', value('on')]], value(''))),
    REQUEST_URI: requestUri(origin, context),
    DOCUMENT_URI: own('uri'),
    QUERY_STRING: own('query_string'),
    CONTENT_TYPE: origin.headers.get('Content-Type') ?? own('content_type'),
  };
}

/** `$uri` is decoded and has no dot segments left, and only what a listed pattern matched becomes a file name. */
function scriptParams(pool: Pool, context: RenderContext): Params {
  const settings = fastCgiOf(pool);
  const { named, indexes } = scriptsOf(settings);
  const [uri, captured] = [variable('uri'), variable('1')];
  const cases = [
    ...named.map((pattern) => [`^(${pattern})(?:/|\\z)`, captured] as const),
    ...[...indexes].map(([folder, index]) => [`^${escapeRegex(folder)}\\z`, value(index)] as const),
  ];
  const script = choose(context, uri, cases, value(settings.script));
  const rests = named.map((pattern) => [`(?s)^${pattern}(/.*)`, captured] as const);
  return {
    DOCUMENT_ROOT: value(settings.root),
    SCRIPT_NAME: value(script),
    SCRIPT_FILENAME: value(settings.root, script),
    PATH_INFO: value(choose(context, uri, rests, value(''))),
    REDIRECT_STATUS: value('200'),
  };
}

function protocolParams(pool: Pool, context: RenderContext): [Params, { name: string; value: string }[] | undefined] {
  const { fastCGI, uwsgi, scgi } = pool.settings;
  const length = { CONTENT_LENGTH: own('content_length') };
  const path = { SCRIPT_NAME: value(''), PATH_INFO: own('uri') };
  const module = moduleOf(pool);
  if (module === 'fastcgi') return [{ ...length, ...scriptParams(pool, context) }, fastCGI?.params];
  // SCGI's length is sent by nginx itself.
  return module === 'uwsgi' ? [{ ...length, ...path }, uwsgi?.params] : [{ SCGI: value('1'), ...path }, scgi?.params];
}

/** A parameter that is named like a header takes the place of the client's. */
export function renderParams(pool: Pool, place: Place, origin: Origin): Token {
  const [ofProtocol, given = []] = protocolParams(pool, place.context);
  const params = new Map([
    ...Object.entries({ ...usualParams(place, origin), ...ofProtocol }),
    ...[...origin.headers].map(([name, text]) => [`HTTP_${name.toUpperCase().replaceAll('-', '_')}`, text] as const),
    ...given.map(({ name, value: text }) => [name, value(text)] as const),
  ]);
  const flags = (name: string): Token[] => (OMITTED_IF_EMPTY.test(name) ? [word('if_not_empty')] : []);
  return renderDirectives(
    moduleOf(pool),
    [...params].map(([name, text]) => ['param', list([word(name), text, ...flags(name)])]),
  );
}
