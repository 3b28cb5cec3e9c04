import type { Static } from '../../../api/settings/static.js';
import { material } from '../../../plan/materials.js';
import { matchesEverything } from '../../../plan/routes.js';
import { requireModule } from '../../capabilities.js';
import { literal, type Token, value, variable, word } from '../../quote.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';
import { pathOfSetting } from '../fields.js';
import { once } from '../once.js';
import { rawPath, replacePrefix } from '../paths.js';
import { trustedPartOf } from './roots.js';
import { shareMediaTypes } from './types.js';

interface StaticView {
  root: Token;
  precompressed: boolean;
  strip: { pattern: Token; replacement: Token } | false;
  index: Token;
  folder: { from: Token; withSlash: Token } | false;
  fallback: Token | false;
}

const render = template<StaticView>(import.meta.url, 'static');

/** A file is named by what follows a Prefix, by the last segment of an Exact path, and by the whole path otherwise. */
function stripView({ route: { spec } }: Place): StaticView['strip'] {
  if (spec.pathType === 'Regex' || matchesEverything(spec)) return false;
  if (spec.pathType === 'Exact') return { pattern: literal('(/[^/]*)\\z'), replacement: literal('$1') };
  const { decoded, replacement } = replacePrefix(spec.path, '/');
  return { pattern: decoded, replacement: literal(replacement) };
}

function sourceView(place: Place, { configMapName = '', folder }: Static): Pick<StaticView, 'root' | 'folder'> {
  const { plan, route, context } = place;
  if (folder === undefined) {
    const files = Object.entries(material(plan.materials, 'files', configMapName));
    const root = once(context, `folder ${configMapName}`, () =>
      context.folder(new Map(files.map(([name, content]) => [name, Buffer.from(content, 'base64')]))),
    );
    return { root: value(root), folder: false };
  }
  const field = ['spec', 'routes', route.index ?? 0, 'static', 'folder'];
  const from = trustedPartOf(folder, plan.metadata.namespace, context.environment, field);
  const withSlash = value(rawPath(context), '/', variable('is_args'), variable('args'));
  return { root: value(folder), folder: { from: value(`from=${from}`), withSlash } };
}

export function renderStatic(place: Place, files: Static): Token {
  const { context, settings } = place;
  const precompressed = settings.compression?.precompressed === true;
  if (precompressed)
    requireModule(context.environment.capabilities, 'http_gzip_static', pathOfSetting(place, 'compression'));
  shareMediaTypes(context);
  return render({
    ...sourceView(place, files),
    precompressed,
    strip: stripView(place),
    index: value(variable('uri'), files.index),
    fallback: files.fallback !== undefined && word(`/${files.fallback}`),
  });
}
