/** A Balancer's cache on disk. nginx's modules cannot share a zone, so it has a part for each module in use. */
import { join } from 'node:path';
import type { Key } from '../../api/resources.js';
import { toBytes, toMilliseconds } from '../../api/units.js';
import { digest } from '../../plan/digest.js';
import type { BalancerPlan } from '../../plan/model.js';
import { cacheOf, cachesOf, fallbackPoolOf, queueOf } from '../../plan/passing.js';
import { Unsupported } from '../capabilities.js';
import type { RenderContext } from '../context.js';
import { CACHING_MODULES, canCache, type Module, moduleOf } from '../pass/modules.js';
import { bytes, literal, time, type Token, word } from '../quote.js';
import { template } from '../template.js';
import type { Tuning } from '../tuning.js';

type ZoneView = Record<'module' | 'path' | 'name' | 'minFree' | 'inactive' | 'loaderThreshold' | 'loaderSleep', Token> &
  Record<'keysKibibytes' | 'size' | 'loaderFiles', number>;

const render = template<ZoneView>(import.meta.url, 'zone');

const USUAL_SIZE = toBytes('256Mi');
const USUAL_INACTIVE = '1h';

/** A key takes 128 bytes, so this has room for responses of 8 KiB on average. Only the pages in use take memory. */
const BYTES_PER_KEY_KIBIBYTE = 64 * 1024;
const KEY_KIBIBYTES = { least: 512, most: 128 * 1024 };

/** A request that has waited in a queue reaches any pool through `proxy`. */
function modulesOf(plan: BalancerPlan): Set<Module> {
  const cached = new Set(plan.routes.filter((route) => cacheOf(plan, route)).map((route) => route.pool));
  const pools = plan.pools.filter(({ name }) => cached.has(name)).map((pool) => fallbackPoolOf(plan, pool) ?? pool);
  return new Set(
    pools.flatMap((pool): Module[] => [moduleOf(pool), ...(queueOf(pool) ? ['proxy' as const] : [])]).filter(canCache),
  );
}

function folderOf(key: Key, module: Module): string {
  return `${digest(key)}-${module}`;
}

/** The names, in the layout's `cache`, of every folder that a Balancer can have. */
export function possibleFolders(key: Key): string[] {
  return CACHING_MODULES.map((module) => folderOf(key, module));
}

/** Those that it needs. A Secret that is missing for a moment does not cost it its cache. */
export function cacheFoldersOf(plan: BalancerPlan): string[] {
  return plan.closed ? possibleFolders(plan.key) : [...modulesOf(plan)].map((module) => folderOf(plan.key, module));
}

/** The bytes that the Balancer may store. Validation has seen to it that all who give a size agree. */
export function cacheSizeOf(plan: BalancerPlan, { cacheMaxSize }: Tuning): number {
  const given = [plan.spec.cache, ...cachesOf(plan)].find((cache) => cache?.size !== undefined)?.size;
  if (given === undefined) return Math.min(USUAL_SIZE, toBytes(cacheMaxSize));
  if (toBytes(given) <= toBytes(cacheMaxSize)) return toBytes(given);
  const message = `${given} is over the limit of ${cacheMaxSize}; lower it, or have the operator raise --cache-max-size`;
  throw new Unsupported(['spec', 'cache', 'size'], message);
}

function inactiveOf(plan: BalancerPlan): string {
  const caches = cachesOf(plan);
  const given = [plan.spec.cache, ...caches].find((cache) => cache?.inactive !== undefined)?.inactive;
  const lifetimes = caches.flatMap(({ valid = [] }) => valid.map((entry) => entry.for));
  return given ?? lifetimes.reduce((a, b) => (toMilliseconds(b) > toMilliseconds(a) ? b : a), USUAL_INACTIVE);
}

/** Declares the zone, and gives its name. */
export function shareZone(plan: BalancerPlan, module: Module, context: RenderContext): Token {
  const name = `ek_cache_${plan.id}_${module}`;
  if (context.shared.http.has(name)) return word(name);
  const { layout, tuning } = context.environment;
  const size = Math.floor(cacheSizeOf(plan, tuning) / modulesOf(plan).size);
  const { least, most } = KEY_KIBIBYTES;
  const zone = render({
    module: word(module),
    path: literal(join(layout.cache, folderOf(plan.key, module))),
    name: word(name),
    keysKibibytes: Math.min(most, Math.max(least, Math.ceil(size / BYTES_PER_KEY_KIBIBYTE))),
    size,
    minFree: bytes(tuning.cacheMinFree),
    inactive: time(inactiveOf(plan)),
    loaderFiles: tuning.cacheLoaderFiles,
    loaderThreshold: time(tuning.cacheLoaderThreshold),
    loaderSleep: time(tuning.cacheLoaderSleep),
  });
  context.share('http', name, zone);
  return word(name);
}
