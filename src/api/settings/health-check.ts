import { RE2JS } from 're2js';
import { z } from 'zod';
import { messageOf } from '../fault.js';
import { duration, headerName, matching, port, text } from '../fields.js';
import { atMostOneOf, exactlyOneOf, type Rule, withRules } from '../rules.js';
import { toMilliseconds } from '../units.js';

/** Matching takes time in proportion to the input and to this, the size of the compiled expression. */
const MAX_REGEX_SIZE = 200;

/** Refuses, unseen, what would take long even to compile: large repeats, and ignoring case over wide ranges. */
function isCostly(source: string): boolean {
  if (/\(\?[a-zU]*i/.test(source) && /-(\\x\{|[^ -~])|\\[pP]/.test(source)) return true;
  let size = source.length;
  let copies = 1;
  for (const [, group, count] of source.matchAll(/(\)?)\{(?:\d*,)?(\d+),?\}/g)) {
    if (group) copies *= Math.max(1, Number(count));
    else size += Number(count);
  }
  return size * copies > 20 * MAX_REGEX_SIZE;
}

function regexFault(source: string): string | undefined {
  try {
    const tooLarge = isCostly(source) || RE2JS.compile(source).programSize() > MAX_REGEX_SIZE;
    return tooLarge
      ? 'is too complex; shorten it, lower its repeat counts, or keep (?i) away from Unicode classes and ranges'
      : undefined;
  } catch (error) {
    return `must be an RE2 expression, without lookaround or backreferences (${messageOf(error)})`;
  }
}

const regex = text(256)
  .min(1)
  .superRefine((source, context) => {
    const message = regexFault(source);
    if (message) context.addIssue({ code: 'custom', message, params: { rule: true } });
  });

const hex = matching(/^([0-9A-Fa-f]{2})+$/, 2048, 'pairs of hexadecimal digits, such as "00ff"');
const negate = z.boolean().default(false).describe('Pass only if this does not match.');

const STATUS = 'a status such as 200, or a range such as "200-299"';

/** The first and last status that an item of `codes` stands for. */
export function statusRange(code: number | string): [number, number] {
  const [first = 0, last = first] = String(code).split('-').map(Number);
  return [first, last];
}

const statusCode = z
  .union([z.int().min(100).max(599), matching(/^[1-5][0-9]{2}(-[1-5][0-9]{2})?$/, 7, STATUS)], `must be ${STATUS}`)
  .refine((code) => statusRange(code)[0] <= statusRange(code)[1], 'must give the lower status first');

const content = withRules(
  z.strictObject({
    contains: z.string().min(1).max(1024).optional().describe('Text that must occur.'),
    hex: hex.optional().describe('Bytes that must occur, in hexadecimal.'),
    regex: regex.optional().describe('An RE2 expression that must match somewhere.'),
    negate,
  }),
  [exactlyOneOf('contains', 'hex', 'regex')],
);

const headerMatch = withRules(
  z.strictObject({
    name: headerName.describe('The header. With neither value nor regex, it only has to be there.'),
    value: text().optional().describe('Its exact value.'),
    regex: regex.optional().describe('An RE2 expression that must match somewhere in its value.'),
    negate,
  }),
  [atMostOneOf('value', 'regex')],
);

const match = z.strictObject({
  status: z
    .strictObject({ codes: z.array(statusCode).min(1).max(32).describe('Statuses and ranges of them.'), negate })
    .optional()
    .describe('The statuses that pass: 200 to 399 unless set.'),
  headers: z.array(headerMatch).max(16).optional().describe('Rules for response headers. All must hold.'),
  body: content.optional().describe('A rule for the first 64 KiB of the body.'),
});

const requestHeader = z.strictObject({
  name: headerName.describe('The name of the header.'),
  value: matching(/^[ -~]*$/, 4096, 'printable ASCII').describe('Its value.'),
});

const fields = z.strictObject({
  interval: duration
    .refine((value) => toMilliseconds(value) >= 100, 'must be at least 100ms')
    .default('5s')
    .describe('The time between probes of one endpoint.'),
  timeout: duration
    .refine((value) => toMilliseconds(value) <= 60_000, 'must be at most 1m')
    .default('2s')
    .describe('How long one probe may take.'),
  fails: z.int().min(1).max(100).default(1).describe('Failures in a row after which a member leaves.'),
  passes: z.int().min(1).max(100).default(1).describe('Passes in a row after which it returns.'),
  port: port.optional().describe("The port to probe, if not the member's own."),
  tls: z.boolean().optional().describe('Whether probes use TLS. As traffic to the pool does, unless set.'),
  path: matching(/^\/[!-~]*$/, 1024, 'a path such as "/healthz", in ASCII and without spaces')
    .optional()
    .describe('HTTP: the path and query to GET. "/" unless set.'),
  headers: z
    .array(requestHeader)
    .max(16)
    .optional()
    .describe("HTTP: request headers. Host is the Balancer's first exact hostname unless given here."),
  match: match.optional().describe('HTTP: what the response must be like.'),
  send: z.string().max(1024).optional().describe('TCP and UDP: text to send. "" sends nothing.'),
  sendHex: hex.optional().describe('TCP and UDP: bytes to send, in hexadecimal.'),
  expect: content.optional().describe('TCP and UDP: a rule for the first 64 KiB of the reply.'),
  grpc: z
    .strictObject({ service: text(256).default('').describe('The service to ask about. The whole server if empty.') })
    .optional()
    .describe('Use the gRPC health checking protocol.'),
});

export type HealthCheck = z.output<typeof fields>;
export type ContentRule = z.output<typeof content>;
export type HeaderRule = z.output<typeof headerMatch>;

const KINDS = {
  http: ['path', 'headers', 'match'],
  exchange: ['send', 'sendHex', 'expect'],
  grpc: ['grpc'],
} as const;

export type CheckKind = keyof typeof KINDS;

/** The kinds of probe whose fields are set. With none, the pool's protocol decides. */
export function kindsOf(check: HealthCheck): CheckKind[] {
  return (Object.keys(KINDS) as CheckKind[]).filter((kind) => KINDS[kind].some((field) => check[field] !== undefined));
}

const oneKind: Rule<HealthCheck> = {
  cel: `${Object.values(KINDS)
    .map((names) => `(${names.map((name) => `has(self.${name})`).join(' || ')} ? 1 : 0)`)
    .join(' + ')} <= 1`,
  holds: (check) => kindsOf(check).length <= 1,
  message: 'use one kind of probe: HTTP (path, headers, match), TCP or UDP (send, sendHex, expect), or grpc',
};

export const healthCheckSchema = withRules(fields, [oneKind, atMostOneOf('send', 'sendHex')]);
