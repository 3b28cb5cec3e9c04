/** How a route's HTTP settings combine with its Balancer's. */
import type { BalancerSpec } from '../api/balancer.js';
import { HTTP_SETTING_NAMES, type HttpSettingName, type HttpSettings } from '../api/settings/http.js';
import type { RouteSpec } from '../api/settings/routes.js';

export interface Layer<Name extends HttpSettingName> {
  owner: 'balancer' | 'route';
  setting: NonNullable<HttpSettings[Name]>;
}

/** The values of one setting that bear on a route: the Balancer's unless the route goes without it, then its own. */
export function layersOf<Name extends HttpSettingName>(
  spec: BalancerSpec,
  route: RouteSpec,
  name: Name,
): Layer<Name>[] {
  const inherited = route.without?.includes(name) ? undefined : (spec as HttpSettings)[name];
  const own = (route as HttpSettings)[name];
  const layers: Layer<Name>[] = [];
  if (inherited !== undefined) layers.push({ owner: 'balancer', setting: inherited });
  if (own !== undefined) layers.push({ owner: 'route', setting: own });
  return layers;
}

/**
 * The innermost value of each setting. `auth` is taken kind by kind, so that adding one never drops the other. The
 * settings that add up rather than replace are read through `layersOf`.
 */
export function settingsOfRoute(spec: BalancerSpec, route: RouteSpec): HttpSettings {
  const settings: HttpSettings = Object.fromEntries(
    HTTP_SETTING_NAMES.flatMap((name) => layersOf(spec, route, name).map(({ setting }) => [name, setting])),
  );
  for (const { setting } of layersOf(spec, route, 'auth')) settings.auth = { ...setting, ...settings.auth };
  return settings;
}
