import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const EVENKEEL = join(ROOT, 'dist/cli/main.js');

/** A path below the cache that the scripts in test/tools fill. */
export function tool(path) {
  const found = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'evenkeel', path);
  if (!existsSync(found)) throw new Error(`${found} is missing: "npm test" fetches it`);
  return found;
}

/** `release` is `current` or `older`. */
export function nginx(release = 'current') {
  const modules = tool(`nginx-${release}/root/usr/lib/nginx/modules`);
  if (readdirSync(modules).length === 0) throw new Error(`${modules} is empty`);
  return { path: tool(`nginx-${release}/bin/nginx`), modules };
}
