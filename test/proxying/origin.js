import { randomBytes } from 'node:crypto';
import { startBackend } from '../support/backend.js';

/** nginx sends a response just before it files it, and a second worker could take the next request in between. */
export const ONE_WORKER = { workers: 1 };

export const VIDEO = randomBytes(100_000);

function sendVideo({ headers }, response) {
  const [, first, last] = (/^bytes=(\d+)-(\d+)$/.exec(headers.range) ?? []).map(Number);
  if (first === undefined) return response.end(VIDEO);
  const part = VIDEO.subarray(first, last + 1);
  response.statusCode = 206;
  return response.setHeader('Content-Range', `bytes ${first}-${first + part.length - 1}/${VIDEO.length}`).end(part);
}

/**
 * A backend whose every answer differs, but for `.mp4` paths, which get VIDEO or a range of it. The query's `status`
 * (or the header X-Status) and `delay` say how to answer, and its other parameters become response headers.
 */
export function startOrigin() {
  let count = 0;
  const handler = (request, response) => {
    const { pathname, searchParams } = new URL(`http://origin${request.url}`);
    if (pathname.endsWith('.mp4')) return sendVideo(request, response);
    const parameters = [...searchParams].filter(([name]) => /^[\w-]+$/.test(name));
    const { status = request.headers['x-status'] ?? 200, delay = 0, ...headers } = Object.fromEntries(parameters);
    return setTimeout(() => response.writeHead(Number(status), headers).end(`answer ${++count}`), Number(delay));
  };
  return startBackend('origin', { handler });
}
