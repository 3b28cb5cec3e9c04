import type { ErrorPage } from '../../../api/settings/error-pages.js';
import { material } from '../../../plan/materials.js';
import { layersOf } from '../../../plan/settings.js';
import { lines, type Token } from '../../quote.js';
import { template } from '../../template.js';
import { renderFixedType } from '../answers/respond.js';
import type { Place } from '../content.js';
import { once } from '../once.js';

const renderFile = template<{ file: Token }>(import.meta.url, 'page');

export interface Page {
  statuses: readonly number[];
  /** Whatever status they answer with, nginx sends the error's. */
  directives: Token;
}

function fileOf({ plan, context }: Place, { body = '', configMap }: ErrorPage): Token | undefined {
  if (!configMap) return context.file(body, 'page');
  const { name, key } = configMap;
  const files = material(plan.materials, 'files', name);
  if (!Object.hasOwn(files, key)) return undefined;
  return once(context, `page ${name}/${key}`, () => context.file(Buffer.from(files[key] ?? '', 'base64'), 'page'));
}

/** The route's pages come first, and the first page for a status is the one that counts. */
export function errorPagesOf(place: Place): Page[] {
  return layersOf(place.plan.spec, place.route.spec, 'errorPages')
    .reverse()
    .flatMap(({ setting }) => setting.pages)
    .flatMap((page) => {
      const file = fileOf(place, page);
      if (!file) return [];
      return [{ statuses: page.codes, directives: lines([renderFixedType(page.contentType), renderFile({ file })]) }];
    });
}

export function interceptsBackends({ plan, route }: Place): boolean {
  const layers = layersOf(plan.spec, route.spec, 'errorPages');
  return layers.reduce((outer, { setting }) => setting.interceptBackends ?? outer, layers.length > 0);
}
