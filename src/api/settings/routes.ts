import { z } from 'zod';
import { poolName, text } from '../fields.js';
import { atMostOneOf, type Rule, withRules } from '../rules.js';
import { HTTP_SETTING_NAMES, httpSettings } from './http.js';
import { routePassingSettings } from './passing.js';
import { redirectSchema } from './redirect.js';
import { groupCount, regexFault } from './regex.js';
import { respondSchema } from './respond.js';
import { rewriteSchema } from './rewrite.js';
import { staticSchema } from './static.js';
import { highestCapture } from './url.js';

const fields = z.strictObject({
  path: text().min(1).describe('What the decoded path of a request must match.'),
  pathType: z
    .enum(['Prefix', 'Exact', 'Regex'])
    .default('Prefix')
    .describe(
      'Prefix matches whole segments. Exact routes are tried first, then Regex routes in order, then the longest Prefix.',
    ),
  pool: poolName.optional().describe('The pool that gets the requests. Pool default unless set.'),
  redirect: redirectSchema.optional().describe('Answers with a redirect.'),
  respond: respondSchema.optional().describe('Answers with a fixed response.'),
  static: staticSchema.optional().describe("Answers with files. A Prefix route's path is not part of their names."),
  rewrite: rewriteSchema.optional().describe('Changes the path that the pool gets. The query stays.'),
  without: z
    .array(z.enum(HTTP_SETTING_NAMES))
    .max(32)
    .optional()
    .describe('The settings that this route does not take from the Balancer.'),
  ...httpSettings,
  ...routePassingSettings,
});

export type RouteSpec = z.output<typeof fields>;

/** The fields of a route that answer a request without a pool. */
const ANSWERS = ['redirect', 'respond', 'static'] as const;

export function usesPool(route: RouteSpec): boolean {
  return ANSWERS.every((field) => route[field] === undefined);
}

function needsPool(field: 'rewrite' | 'cache' | 'buffering' | 'timeouts'): Rule<RouteSpec> {
  return {
    cel: `!has(self.${field}) || !(${ANSWERS.map((answer) => `has(self.${answer})`).join(' || ')})`,
    holds: (route) => route[field] === undefined || usesPool(route),
    message: `${field} is for routes to a pool; remove it`,
    path: [field],
  };
}

function hasGroupsFor(path: string[], textOf: (route: RouteSpec) => string | undefined): Rule<RouteSpec> {
  return {
    holds: (route) => highestCapture(textOf(route) ?? '') <= (route.pathType === 'Regex' ? groupCount(route.path) : 0),
    message: `${path.join('.')} may have $1 to $9 only for groups in the path of a Regex route`,
    path,
  };
}

const IS_PREFIX = "(!has(self.pathType) || self.pathType == 'Prefix')";

const rules: Rule<RouteSpec>[] = [
  {
    cel: "(has(self.pathType) && self.pathType == 'Regex') || self.path.startsWith('/')",
    holds: ({ path, pathType }) => pathType === 'Regex' || path.startsWith('/'),
    message: 'path must start with "/", unless pathType is Regex',
    path: ['path'],
  },
  {
    cel: "(has(self.pathType) && self.pathType == 'Regex') || !self.path.contains('//')",
    holds: ({ path, pathType }) => pathType === 'Regex' || !path.includes('//'),
    message: 'path must not contain "//": repeated slashes in a request are merged before it is matched',
    path: ['path'],
  },
  atMostOneOf('pool', ...ANSWERS),
  ...(['rewrite', 'cache', 'buffering', 'timeouts'] as const).map(needsPool),
  {
    cel: `${IS_PREFIX} || !has(self.rewrite) || !has(self.rewrite.prefix)`,
    holds: ({ pathType, rewrite }) => pathType === 'Prefix' || rewrite?.prefix === undefined,
    message: 'rewrite.prefix needs pathType Prefix; use rewrite.path',
    path: ['rewrite', 'prefix'],
  },
  {
    cel: `${IS_PREFIX} || !has(self.redirect) || !has(self.redirect.keepPath) || !self.redirect.keepPath`,
    holds: ({ pathType, redirect }) => pathType === 'Prefix' || !redirect?.keepPath,
    message: 'redirect.keepPath needs pathType Prefix; on a Regex route, put $1 into redirect.url',
    path: ['redirect', 'keepPath'],
  },
  hasGroupsFor(['rewrite', 'prefix'], ({ rewrite }) => rewrite?.prefix),
  hasGroupsFor(['rewrite', 'path'], ({ rewrite }) => rewrite?.path),
  hasGroupsFor(['redirect', 'url'], ({ redirect }) => redirect?.url),
];

const routeSchema = withRules(fields, rules).superRefine(({ path, pathType }, context) => {
  const message = pathType === 'Regex' ? regexFault(path) : undefined;
  if (message) context.addIssue({ code: 'custom', path: ['path'], input: path, message });
});

/** A Prefix means the same with and without a final slash. */
export function canonicalPath({ path, pathType }: RouteSpec): string {
  return pathType === 'Prefix' && path.length > 1 ? path.replace(/\/$/, '') : path;
}

export const routesSchema = z
  .array(routeSchema)
  .max(256)
  .superRefine((routes, context) => {
    const matches = routes.map((route) => `${route.pathType} ${canonicalPath(route)}`);
    for (const [index, match] of matches.entries()) {
      const first = matches.indexOf(match);
      if (first === index) continue;
      const message = `matches the same requests as routes[${first}]; remove one of them`;
      context.addIssue({ code: 'custom', path: [index, 'path'], message });
    }
  })
  .describe('Where requests go, by path. What no route matches goes to pool default.');
