import { once } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Hono } from 'hono';
import { messageOf } from '../api/fault.js';

export interface Endpoint {
  host: string;
  port: number;
}

export interface Served {
  port: number;
  close(): Promise<void>;
}

/** Reads a HOST:PORT that the options have accepted. No host means all addresses. */
export function parseEndpoint(text: string): Endpoint {
  const colon = text.lastIndexOf(':');
  return { host: text.slice(0, colon).replace(/^\[|\]$/g, ''), port: Number(text.slice(colon + 1)) };
}

/** `appOf` is asked for each request, so that the port can be opened before the app exists. */
export async function serve({ host, port }: Endpoint, flag: string, appOf: () => Pick<Hono, 'fetch'>): Promise<Served> {
  const listener = getRequestListener((request, bindings) => appOf().fetch(request, bindings), {
    overrideGlobalObjects: false,
  });
  const server = createServer((request, response) => void listener(request, response));
  try {
    await once(server.listen({ host: host || undefined, port }), 'listening');
  } catch (error) {
    throw new Error(`cannot open ${host}:${port} (${messageOf(error)}); choose another address with ${flag}`);
  }
  return {
    port: (server.address() as { port: number }).port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
