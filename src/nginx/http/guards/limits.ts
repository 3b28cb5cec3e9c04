/** Limits per client. A Balancer's are counted over all its routes, and a route's over that route alone. */
import { digest } from '../../../plan/digest.js';
import { type Layer, layersOf } from '../../../plan/settings.js';
import { type Token, word } from '../../quote.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';

const renderConnectionZone = template<{ name: Token }>(import.meta.url, 'connection-zone');
const renderConnections = template<{ zones: { name: Token; connections: number }[] }>(
  import.meta.url,
  'connection-limit',
);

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
