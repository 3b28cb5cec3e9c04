// A backend that names its pod, over HTTP and UDP.
import { createSocket } from 'node:dgram';
import { createServer } from 'node:http';
import { hostname } from 'node:os';

const server = createServer({ keepAliveTimeout: 120_000 }, (request, response) => {
  const delay = Number(new URL(request.url, 'http://backend').searchParams.get('delay'));
  const answer = () => response.setHeader('X-Backend', hostname()).end('ok');
  request.resume().on('end', () => (delay ? setTimeout(answer, delay) : answer()));
}).listen(8080);
const datagrams = createSocket('udp4', (_, { port, address }) => datagrams.send(hostname(), port, address));
datagrams.bind(8080).unref();
process.on('SIGTERM', () => server.close());
