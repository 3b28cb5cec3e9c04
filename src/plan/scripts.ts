/**
 * Which script of a FastCGI pool a path runs.
 *
 * Only scripts that the pool lists can run. PHP walks up a script path that does not exist until it finds a file, so a
 * pattern leaves only the last segment open: "/uploads/photo.jpg/x.php" can then never reach the photo.
 */
import { posix } from 'node:path';
import { type FastCgi, fastCgiSchema } from '../api/settings/backend-protocol.js';
import type { Pool } from './model.js';

export interface Scripts {
  /** Patterns, in PCRE and JavaScript alike, for the paths of the scripts. Path info may follow after a slash. */
  named: string[];
  /** Folders whose own path runs their index script. */
  indexes: Map<string, string>;
}

const DEFAULTS = fastCgiSchema.parse({});

export function fastCgiOf(pool: Pool): FastCgi {
  return pool.settings.fastCGI ?? DEFAULTS;
}

export function scriptsOf({ script, scripts = [] }: FastCgi): Scripts {
  const index = posix.basename(script);
  const folders = scripts
    .filter((path) => [index, `*${posix.extname(index)}`].includes(posix.basename(path)))
    .map((path) => posix.dirname(path))
    .filter((folder) => folder !== '/');
  return {
    named: [...new Set([script, ...scripts])].map((path) => path.replace(/[.+]/g, '\\$&').replace('*', '[\\w-]+')),
    indexes: new Map(folders.map((folder) => [`${folder}/`, `${folder}/${index}`])),
  };
}

/** What nginx works out for a request, for use without nginx. */
export function scriptFor(settings: FastCgi, path: string): { script: string; pathInfo?: string } {
  const { named, indexes } = scriptsOf(settings);
  const [, script, pathInfo] = new RegExp(`^(${named.join('|')})(/.*)?$`, 's').exec(path) ?? [];
  return script === undefined ? { script: indexes.get(path) ?? settings.script } : { script, pathInfo };
}
