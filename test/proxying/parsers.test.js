import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeOutput } from '../../src/backends/probes/gateway.ts';
import { Matcher } from '../../src/backends/probes/matcher.ts';
import { storedUrlIn } from '../../src/nginx/cache/key.ts';
import { coveredBy, parsePurgeTarget } from '../../src/plan/purge-target.ts';

const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));
const covers = (url, uri) => coveredBy([parsePurgeTarget(url)], { host: 'shop.test', uri, anyQuery: false }).length > 0;

test.each(['', '*', 'news', 'ftp://shop.test/', 'http:///a', 'http://a b/', '/a#b', '/a\n', `/${'a'.repeat(8192)}`])(
  'text %# is no URL to purge',
  (url) => expect(parsePurgeTarget(url)).toBeUndefined(),
);

test.each([
  ['/café', '/caf%C3%A9', true],
  ['https://SHOP.test.:8443', '/', true],
  ['/a?*', '/a?b', true],
  ['/a?*', '/ab', false],
  ['/.*', '/.well-known/a', true],
  ['/.*', '/a', false],
  ['/a%2A', '/ab', false],
])('whether %s covers %s', (url, uri, expected) => expect(covers(url, uri)).toBe(expected));

test('whatever URI is stored, that URI and "/*" purge it', () => {
  const uris = textOf('/', '.', '..', 'a', '%2f', '%2e', '%', '%ff', '?', '=').map((rest) => `/${rest}`);
  const property = fc.property(fc.uint8Array({ minLength: 20 }), uris, (header, uri) => {
    const stored = storedUrlIn(Buffer.concat([header, Buffer.from(`\nKEY: shop.test\n${uri}\nhttp\n`)]));
    expect([stored.uri, covers(uri, stored.uri), covers('/*', stored.uri)]).toEqual([uri, true, true]);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test('the verdict on CGI output does not depend on how it is cut, and quotes none of it', async () => {
  const probe = { check: { match: { body: { contains: 'well', negate: false } } }, matcher: new Matcher() };
  const verdict = (chunks) =>
    judgeOutput(probe, Readable.from(chunks.map((chunk) => Buffer.from(chunk)))).then(
      () => 'pass',
      ({ message }) => message,
    );
  expect(await verdict(['Location: /\n\nall well'])).toBe('pass');
  expect(await verdict(['Status: 500 Oops\r\n\r\nall well'])).toMatch('status 500');
  const outputs = textOf('HTTP/1.1 200 OK', 'Status: ', '503', 'A: secret', '\r\n', '\n', '\r\n\r\n', ':', 'well');
  const property = fc.asyncProperty(outputs, async (output) => {
    const whole = await verdict([output]);
    expect(await verdict(output.split(''))).toBe(whole);
    expect(whole).not.toMatch(/secret|undefined|NaN/);
  });
  await fc.assert(property, { seed: 11, numRuns: 300 });
});
