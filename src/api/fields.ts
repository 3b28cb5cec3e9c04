/**
 * The kinds of value that settings are made of.
 *
 * Every pattern is copied into the CRDs, so it must also be valid for Go (no lookaround), and every string and list
 * has a maximum, without which the API server refuses CEL rules.
 */
import { z } from 'zod';
import { isCidr, normaliseHostname } from './address.js';
import { toBytes, toMilliseconds } from './units.js';

/** A string of at most `length` characters that matches `pattern`. `expected` completes "must be …". */
export function matching(pattern: RegExp, length: number, expected: string): z.ZodString {
  return z
    .string()
    .max(length, { abort: true })
    .regex(pattern, { error: `must be ${expected}`, abort: true });
}

/** One line of free text. It reaches nginx quoted, as literal text. */
export function text(length = 1024): z.ZodString {
  // oxlint-disable-next-line no-control-regex
  return matching(/^[^\x00-\x1f\x7f]*$/, length, 'one line, without control characters');
}

export const port = z.int().min(1).max(65535);

export const label = matching(
  /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/,
  63,
  'lower-case letters, digits and "-", such as "api-v2"',
);

export const objectName = matching(
  /^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$/,
  253,
  'a Kubernetes name: lower-case letters, digits, "-" and "."',
);

const markName = matching(
  /^([a-z0-9.-]+\/)?[A-Za-z0-9]([\w.-]*[A-Za-z0-9])?$/,
  317,
  'like "team" or "example.com/team"',
);

export const labelsSchema = z.record(markName, matching(/^[\w.-]*$/, 63, 'letters, digits, "_", "." and "-"'));

export const annotationsSchema = z.record(markName, z.string().max(262_144));

const HOSTNAME = 'a name such as "shop.example.com" or "*.example.com", with no scheme, port or path';

// oxlint-disable-next-line no-control-regex
export const hostname = matching(/^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$/, 254, HOSTNAME).refine(
  (value) => normaliseHostname(value) !== undefined,
  `must be ${HOSTNAME}, with at most 63 characters between dots`,
);

const CIDR = 'an address or a range, such as "10.0.0.0/8" or "2001:db8::/32"';

export const cidr = matching(/^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$/, 49, CIDR).refine(isCidr, `must be ${CIDR}`);

export const headerName = matching(/^[A-Za-z0-9][A-Za-z0-9_-]*$/, 128, 'a header name: letters, digits, "-" and "_"');

/** The name of a cookie or query parameter. */
export const parameterName = matching(/^[A-Za-z0-9_.-]+$/, 128, 'letters, digits, "_", "." and "-"');

/** How long to wait: above zero, and within the range of nginx's millisecond timers. */
export const duration = matching(
  /^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$/,
  32,
  'a duration above zero, such as "500ms", "30s" or "1h30m"',
).refine((value) => toMilliseconds(value) <= toMilliseconds('24d'), 'must be at most 24d');

/** How long something stays valid, in whole seconds. Zero is allowed. */
export const lifetime = matching(
  /^([0-9]{1,9}(s|m|h|d)){1,4}$/,
  40,
  'a duration in s, m, h or d, such as "30s", "10m" or "7d"',
).refine((value) => toMilliseconds(value) <= toMilliseconds('3650d'), 'must be at most 3650d');

/** A number of bytes from `least` to `most`, as a number or as a quantity such as `10Mi`. */
export function size(least: string, most: string): z.ZodType<string | number, string | number> {
  const expected = 'a size such as "512Ki", "10Mi" or "1Gi"';
  return z
    .union([z.int().min(0), matching(/^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$/, 14, expected)], `must be ${expected}`)
    .refine(
      (value) => toBytes(value) >= toBytes(least) && toBytes(value) <= toBytes(most),
      `must be from ${least} to ${most}`,
    );
}

/** What a referenced Secret or ConfigMap must hold. `plan/materials.ts` has a reader for each. */
export type MaterialType = 'certificate' | 'authority' | 'passwords' | 'files';

/**
 * The name of a Secret (for `files`, a ConfigMap) beside the Balancer. The mark makes the plan load and check it.
 * `keyField` is the neighbouring field that names a key which it should have.
 */
export function materialName(type: MaterialType, keyField?: string): z.ZodString {
  return objectName.meta({ 'x-evenkeel-material': type, ...(keyField && { 'x-evenkeel-key-field': keyField }) });
}

/** The name of a pool that gets requests. The mark makes the plan create the pool. */
export const poolName = label.meta({ 'x-evenkeel-pool': true });
