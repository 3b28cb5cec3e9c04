/**
 * nginx runs `return`, `if` and `rewrite` before it asks any guard. So a guarded location holds the guards and nothing
 * else, and hands over to a named one with the content. A guard's refusal can then never start a fallback.
 */
import { bothOf } from '../../../plan/access.js';
import { layersOf } from '../../../plan/settings.js';
import { renderAccess } from '../../access.js';
import { lines, type Token, word } from '../../quote.js';
import { template } from '../../template.js';
import { type Content, type Fallback, type Place, plainContent } from '../content.js';
import type { Locations } from '../locations.js';
import { renderBasicAuth } from './basic-auth.js';
import { renderExternalAuth, renderSignIn } from './external-auth.js';
import { renderHotlink } from './hotlink.js';
import { renderConnectionLimit, renderRateLimit } from './limits.js';

const renderGate = template<{ next: Token }>(import.meta.url, 'gate');

function nameOf({ route }: Place, purpose: string): string {
  return `@${purpose}_${route.index ?? 'rest'}`;
}

function behind(guards: Token, name: string, content: Content, refusals: readonly Fallback[] = []): Content {
  if (String(guards) === '') return content;
  return {
    ...plainContent(lines([guards, renderGate({ next: word(name) })])),
    fallbacks: [{ name, statuses: [], content }, ...refusals],
  };
}

function renderClientGuards(place: Place): Token {
  const lists = layersOf(place.plan.spec, place.route.spec, 'access').map(({ setting }) => setting);
  return lines([renderAccess(lists.reduce(bothOf, {})), renderConnectionLimit(place), renderRateLimit(place)]);
}

/** Browsers send a preflight without credentials, so only the access lists and the limits apply. */
export function guardPreflight(place: Place, content: Content): Content {
  return behind(renderClientGuards(place), nameOf(place, 'preflight'), content);
}

export function guard(place: Place, content: Content, locations: Locations): Content {
  const { hotlink, auth: { basic, external } = {} } = place.settings;
  const guards = lines([
    hotlink && renderHotlink(hotlink, place.context),
    renderClientGuards(place),
    basic && renderBasicAuth(place, basic),
    external && renderExternalAuth(place, external, locations),
  ]);
  const signIn = external?.signIn && plainContent(renderSignIn(place, external.signIn));
  const refusals = signIn ? [{ name: nameOf(place, 'sign_in'), statuses: [401], content: signIn, refusal: true }] : [];
  return behind(guards, nameOf(place, 'admitted'), content, refusals);
}
