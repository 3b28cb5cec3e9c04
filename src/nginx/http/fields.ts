import type { FieldPath } from '../../api/fault.js';
import type { HttpSettingName } from '../../api/settings/http.js';
import type { Place } from './content.js';

/** Where the user wrote the setting that holds on a route. */
export function pathOfSetting({ route }: Place, name: HttpSettingName): FieldPath {
  return route.index === undefined || route.spec[name] === undefined
    ? ['spec', name]
    : ['spec', 'routes', route.index, name];
}
