import { expect, test } from 'vitest';
import { isSigned, sign } from '../../src/controller/cluster/signature.ts';

const key = Buffer.from('the key');
const message = { recipient: 'a', method: 'progress', body: '{}' };
const now = 1_800_000_000_000;

test('a signature holds between clocks that differ a little', () => {
  expect(isSigned(key, message, sign(key, message, now), now - 60_000)).toBe(true);
});

test.each([
  ['another key', sign(Buffer.from('another'), message, now)],
  ['another recipient', sign(key, { ...message, recipient: 'b' }, now)],
  ['another method', sign(key, { ...message, method: 'purge' }, now)],
  ['another body', sign(key, { ...message, body: '{"a":1}' }, now)],
  ['an old call', sign(key, message, now - 600_000)],
  ['an old call with a new time', sign(key, message, now - 600_000).replace(/\d+/, now)],
  ['a cut signature', sign(key, message, now).slice(0, -1)],
  ['nothing', ''],
])('it fails for %s', (_, header) => {
  expect(isSigned(key, message, header, now)).toBe(false);
});
