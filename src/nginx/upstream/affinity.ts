import type { Affinity } from '../../api/settings/affinity.js';
import type { Pool } from '../../plan/model.js';
import { requireFeature } from '../capabilities.js';
import type { RenderContext } from '../context.js';
import { escapeRegex, list, literal, time, type Token, variable, word } from '../quote.js';
import { extract } from '../request-part.js';
import { template } from '../template.js';

type CookieView = { name: Token; attributes: Token };
type LearnView = { create: Token; lookup: Token; zone: Token; kibibytes: number; timeout: Token };

interface AffinityView {
  cookie: CookieView | false;
  route: { sources: Token } | false;
  learn: LearnView | false;
}

const render = template<AffinityView>(import.meta.url, 'affinity');

/** What nginx allocates for one learned session, with the slab allocator's share. */
const SESSION_BYTES = 264;

function cookieView(cookie: NonNullable<Affinity['cookie']>): CookieView {
  const attributes = [
    `path=${cookie.path}`,
    cookie.domain && `domain=${cookie.domain}`,
    cookie.expires && `expires=${String(time(cookie.expires))}`,
    cookie.sameSite && `samesite=${cookie.sameSite.toLowerCase()}`,
    cookie.httpOnly && 'httponly',
    cookie.secure && 'secure',
  ];
  return { name: word(cookie.name), attributes: list(attributes.flatMap((text) => (text ? [literal(text)] : []))) };
}

/** A route is the whole value, or what follows its last dot. */
function routeSources({ cookie, parameter }: NonNullable<Affinity['route']>, context: RenderContext): Token {
  const sources: Token[] = [];
  if (cookie !== undefined) {
    const pattern = `(?:^|;)\\s*${escapeRegex(cookie)}="?(?:[^;]*\\.)?([\\w-]+)"?\\s*(?:;|$)`;
    sources.push(extract(context, variable('http_cookie'), pattern));
  }
  if (parameter !== undefined) {
    const pattern = `[;?&]${escapeRegex(parameter)}=(?:[^;?&/]*\\.)?([\\w-]+)(?:[;?&/]|$)`;
    sources.push(extract(context, variable('request_uri'), pattern));
  }
  return list(sources);
}

function learnView(pool: Pool, { cookie, timeout, maxSessions }: NonNullable<Affinity['learn']>): LearnView {
  return {
    // Here nginx takes all that follows the `$` as the name, so a cookie with "." or "-" needs no map.
    create: literal(`create=$upstream_cookie_${cookie}`),
    lookup: literal(`lookup=$cookie_${cookie}`),
    zone: word(`ek_sessions_${pool.id}`),
    kibibytes: 64 + Math.ceil((maxSessions * SESSION_BYTES) / 1024),
    timeout: time(timeout),
  };
}

export function renderAffinity(pool: Pool, context: RenderContext): Token {
  const { sessionAffinity } = pool.settings;
  if (sessionAffinity) requireFeature(context.environment.capabilities, 'sticky', ['spec', 'sessionAffinity']);
  const { cookie, route, learn } = sessionAffinity ?? {};
  return render({
    cookie: cookie !== undefined && cookieView(cookie),
    route: route !== undefined && { sources: routeSources(route, context) },
    learn: learn !== undefined && learnView(pool, learn),
  });
}
