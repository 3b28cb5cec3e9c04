/** Limits per client. A Balancer's are counted over all its routes, and a route's over that route alone. */
import type { RateLimit } from '../../../api/settings/rate-limit.js';
import { digest } from '../../../plan/digest.js';
import { type Layer, layersOf } from '../../../plan/settings.js';
import type { RenderContext } from '../../context.js';
import { type Token, value, variable, word } from '../../quote.js';
import { requestVariable } from '../../request-part.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';

const renderConnectionZone = template<{ name: Token }>(import.meta.url, 'connection-zone');
const renderConnections = template<{ zones: { name: Token; connections: number }[] }>(
  import.meta.url,
  'connection-limit',
);

const renderRateZone = template<{ key: Token; name: Token; rate: Token }>(import.meta.url, 'rate-zone');
const renderRates = template<{ zones: { name: Token; burst: number }[] }>(import.meta.url, 'rate-limit');

/** A zone keeps its counts through reloads. nginx refuses another `key` under a name that it knows. */
function zoneName({ plan, route }: Place, owner: Layer<never>['owner'], key: string): Token {
  const scope = owner === 'route' ? `${route.spec.pathType} ${route.spec.path}` : '';
  return word(`${plan.id}_${digest(`${scope} ${key}`)}`);
}

export function renderConnectionLimit(place: Place): Token | false {
  const zones = layersOf(place.plan.spec, place.route.spec, 'connectionLimit').map(({ owner, setting }) => {
    const name = zoneName(place, owner, 'connections');
    place.context.share('http', String(name), renderConnectionZone({ name }));
    return { name, connections: setting.connections };
  });
  return zones.length > 0 && renderConnections({ zones });
}

/** Never empty, since nginx does not count a request whose key is. */
function keyOf({ key }: RateLimit, context: RenderContext): Token {
  if (!key) return value(variable('binary_remote_addr'));
  return value(...key.flatMap((part) => ['\n', requestVariable(context, part)]));
}

export function renderRateLimit(place: Place): Token | false {
  const zones = layersOf(place.plan.spec, place.route.spec, 'rateLimit').map(({ owner, setting }) => {
    const { requests, per, burst = requests } = setting;
    const key = keyOf(setting, place.context);
    const name = zoneName(place, owner, `requests ${String(key)}`);
    const rate = word(`${requests}r/${per === 'Second' ? 's' : 'm'}`);
    place.context.share('http', String(name), renderRateZone({ key, name, rate }));
    // nginx's burst is what may come beyond the first request.
    return { name, burst: burst - 1 };
  });
  return zones.length > 0 && renderRates({ zones });
}
