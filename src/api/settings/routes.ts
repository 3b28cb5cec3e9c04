import { z } from 'zod';
import { messageOf } from '../fault.js';
import { poolName, text } from '../fields.js';
import { withRules } from '../rules.js';
import { HTTP_SETTING_NAMES, httpSettings } from './http.js';
import { routePassingSettings } from './passing.js';

/** Catches the usual mistakes offline. nginx's PCRE has the last word. */
function regexFault(pattern: string): string | undefined {
  if (/\(\?(P?<(?![=!])|')/.test(pattern)) return 'must not have named groups, which nginx turns into variables';
  if (pattern.includes('(*')) return 'must not have PCRE verbs such as "(*UTF8)"';
  // Inline flags, atomic groups and possessive quantifiers are PCRE's own.
  const portable = pattern
    .replace(/\(\?[imsx]+\)/g, '')
    .replace(/\(\?([imsx]+:|>)/g, '(?:')
    .replace(/([*+?}])\+/g, '$1');
  try {
    new RegExp(portable);
    return undefined;
  } catch (error) {
    return `must be a valid regular expression (${messageOf(error).split(': ').at(-1)?.toLowerCase()})`;
  }
}

const routeSchema = withRules(
  z.strictObject({
    path: text().min(1).describe('What the decoded path of a request must match.'),
    pathType: z
      .enum(['Prefix', 'Exact', 'Regex'])
      .default('Prefix')
      .describe(
        'Prefix matches whole segments. Exact routes are tried first, then Regex routes in order, then the longest Prefix.',
      ),
    pool: poolName.optional().describe('The pool that gets the requests. Pool default unless set.'),
    without: z
      .array(z.enum(HTTP_SETTING_NAMES))
      .max(32)
      .optional()
      .describe('The settings that this route does not take from the Balancer.'),
    ...httpSettings,
    ...routePassingSettings,
  }),
  [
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
  ],
).superRefine(({ path, pathType }, context) => {
  const message = pathType === 'Regex' ? regexFault(path) : undefined;
  if (message) context.addIssue({ code: 'custom', path: ['path'], input: path, message });
});

export type RouteSpec = z.output<typeof routeSchema>;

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

/** The fields of a route that answer a request without a pool. */
const ANSWERS: readonly (keyof RouteSpec)[] = [];

export function usesPool(route: RouteSpec): boolean {
  return ANSWERS.every((field) => route[field] === undefined);
}
