import { createServer, type IncomingMessage, type Server } from 'node:http';
import { messageOf } from '../../api/fault.js';
import { PurgeError, type Purging } from './purger.js';

function urlOf({ headers }: IncomingMessage): string {
  const uri = Buffer.from(String(headers['x-evenkeel-uri']), 'latin1').toString();
  return `http://${headers.host}${uri}`;
}

/** Answers the PURGE requests that nginx has allowed. nginx names the Balancer, and passes on no client's header. */
export function purgeMethodServer(purging: Purging): Server {
  return createServer({ maxHeaderSize: 32 * 1024 }, (request, response) => {
    const answer = (status: number, body: object): void => {
      response.writeHead(status, { 'content-type': 'application/json', connection: 'close' });
      response.end(`${JSON.stringify(body)}\n`);
    };
    if (request.method !== 'PURGE') return answer(405, { message: 'use the method PURGE' });
    purging.purge(String(request.headers['x-evenkeel-balancer']), urlOf(request)).then(
      (result) => answer(200, result),
      (error: unknown) => answer(error instanceof PurgeError ? error.status : 500, { message: messageOf(error) }),
    );
  });
}
