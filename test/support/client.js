import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp } from './cleanup.js';

/**
 * One request on a new connection, unless `agent` is given. `host` is the Host header and the SNI name, `address`
 * is where to connect, and `tls` is true or TLS options. Other options go to Node's `request`.
 */
export function request(port, { host, address = '127.0.0.1', headers, body, tls, agent = false, ...rest } = {}) {
  const secure = tls && { servername: host, rejectUnauthorized: Boolean(tls.ca), ...(tls === true ? {} : tls) };
  const options = { host: address, port, agent, headers: { ...(host && { host }), ...headers }, ...secure, ...rest };
  return new Promise((resolve, reject) => {
    const outgoing = (tls ? https : http).request(options, (response) => {
      const certificate = tls ? response.socket.getPeerCertificate() : undefined;
      const { statusCode: status, headers: received } = response;
      buffer(response).then((bytes) => {
        const text = bytes.toString();
        const json = () => JSON.parse(text);
        return resolve({ status, headers: received, bytes, text, json, backend: received['x-backend'], certificate });
      }, reject);
    });
    outgoing.setTimeout(30_000, () => outgoing.destroy(new Error('no answer in 30 s')));
    outgoing.on('error', reject).end(body);
  });
}

/** Sends `count` requests in turn and counts them by backend, or by status where no backend answered. */
export async function tally(count, port, optionsOf = () => ({})) {
  const counts = {};
  for (let index = 0; index < count; index++) {
    const response = await request(port, typeof optionsOf === 'function' ? optionsOf(index) : optionsOf);
    const name = response.backend ?? response.status;
    counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}

/** Keep-alive GETs and POSTs, each POST with a body of its own, until `stop` or for `limit` ms at most. */
export function startLoad(port, { connections = 4, pause = 2, limit = 110_000, ...options } = {}) {
  const agent = new (options.tls ? https : http).Agent({ keepAlive: true });
  const deadline = Date.now() + limit;
  let stopped = false;
  let sent = 0;
  const load = { completed: 0, failures: [], backends: {} };
  const client = async () => {
    while (!stopped && Date.now() < deadline) {
      const began = Date.now();
      const post = sent++ % 2 === 1 ? { method: 'POST', body: `post-${sent}` } : {};
      try {
        const { status, backend } = await request(port, { agent, ...post, ...options });
        if (status !== 200) throw new Error(`status ${status}`);
        load.backends[backend] = (load.backends[backend] ?? 0) + 1;
      } catch (error) {
        load.failures.push(`${new Date().toISOString()} ${post.method ?? 'GET'} ${error.message}`);
      }
      load.completed++;
      await sleep(pause);
      // An old worker keeps an idle connection for a second. If this process has stalled, it has not yet seen it close.
      if (Date.now() - began > 800) for (const socket of Object.values(agent.freeSockets).flat()) socket.destroy();
    }
  };
  const clients = Promise.all(Array.from({ length: connections }, client));
  load.stop = async () => {
    stopped = true;
    await clients;
    agent.destroy();
    return load;
  };
  cleanUp(load.stop);
  return load;
}
