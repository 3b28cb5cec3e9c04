/** Real servers for each backend protocol. */
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import grpc from '@grpc/grpc-js';
import { cleanUp, scratchFolder } from '../support/cleanup.js';
import { freePort } from '../support/ports.js';
import { startProcess } from '../support/process.js';
import { tool } from '../support/tools.js';
import { eventually } from '../support/wait.js';

/** Answers with the request as PHP saw it, and with a number that differs each time. */
export const PHP_ECHO = `<?php
usleep(1000 * (int) ($_GET['sleep'] ?? 0));
header('Content-Type: application/json');
echo json_encode(['file' => __FILE__, 'body' => file_get_contents('php://input'), 'run' => hrtime(true)] + $_SERVER);`;

const CGI_ECHO = `#!/bin/sh
[ ! -e "$(dirname "$0")/down" ] || printf 'Status: 503 Down\\r\\n'
printf 'Content-Type: text/plain\\r\\n\\r\\n'
env
echo "BODY=$(head -c "\${CONTENT_LENGTH:-0}")"
echo "RUN=$$"`;

async function open(port) {
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  return socket;
}

async function startPeer(program, port, args) {
  const running = startProcess(tool(`protocols/bin/${program}`), args);
  (await eventually(() => open(port))).destroy();
  return { port, address: `127.0.0.1:${port}`, stop: () => running.stop('SIGINT'), running };
}

function folderWith(files) {
  const root = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content, { mode: 0o755 });
  }
  return root;
}

/** It runs files of any extension, so that nothing but Evenkeel keeps a path from reaching an upload. */
export async function startPhp(files = { 'index.php': PHP_ECHO }) {
  const [root, port] = [folderWith(files), await freePort()];
  const config = `[global]\nerror_log = /dev/null\n[www]\nlisten = 127.0.0.1:${port}\npm = static\npm.max_children = 3\nsecurity.limit_extensions =\n`;
  const file = join(folderWith({ 'fpm.conf': config }), 'fpm.conf');
  return { root, ...(await startPeer('php-fpm8.2', port, ['-n', '-F', '-R', '-y', file])) };
}

/** uWSGI on a `uwsgi` or an `scgi` socket. It answers with its parameters, and with 503 once `root` has a file `down`. */
export async function startUwsgi(protocol) {
  const [root, port] = [folderWith({ echo: CGI_ECHO }), await freePort()];
  const args = ['--plugin', tool('protocols/root/usr/lib/uwsgi/plugins/cgi_plugin.so'), '--cgi', join(root, 'echo')];
  args.push(`--${protocol}-socket`, `127.0.0.1:${port}`, '--scgi-modifier1', '9', '--die-on-term');
  return { root, ...(await startPeer('uwsgi-core', port, args)) };
}

export function paramsIn({ text }) {
  return Object.fromEntries([...text.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]));
}

export async function startMemcached() {
  const port = await freePort();
  const peer = await startPeer('memcached', port, ['-l', '127.0.0.1', '-p', String(port), '-u', 'root', '-t', '1']);
  const set = async (key, value) => {
    const socket = await open(port);
    socket.write(`set ${key} 0 0 ${Buffer.byteLength(value)}\r\n${value}\r\n`);
    await once(socket, 'data');
    socket.destroy();
  };
  return { ...peer, set };
}

function method(path, streams = false) {
  const same = (bytes) => bytes;
  const codecs = {
    requestSerialize: same,
    requestDeserialize: same,
    responseSerialize: same,
    responseDeserialize: same,
  };
  return { path, requestStream: streams, responseStream: streams, ...codecs };
}

const SERVICE = {
  describe: method('/shop.Echo/Describe'),
  fail: method('/shop.Echo/Fail'),
  chat: method('/shop.Echo/Chat', true),
  check: method('/grpc.health.v1.Health/Check'),
};

/** `describe` answers with the call's metadata, `fail` with NOT_FOUND, and `chat` with each message's length. */
export async function startGrpc(certificate) {
  const server = new grpc.Server();
  const port = await freePort();
  const peer = { address: `127.0.0.1:${port}`, serving: true };
  server.addService(SERVICE, {
    describe: (call, done) =>
      done(null, Buffer.from(JSON.stringify({ ...call.metadata.getMap(), host: call.getHost() }))),
    fail: (_call, done) => done({ code: grpc.status.NOT_FOUND, details: 'no such order' }),
    chat: (call) =>
      call.on('data', ({ length }) => call.write(Buffer.from(String(length)))).on('end', () => call.end()),
    check: (_call, done) => done(null, Buffer.of(8, peer.serving ? 1 : 2)),
  });
  const pair = certificate && { cert_chain: Buffer.from(certificate.cert), private_key: Buffer.from(certificate.key) };
  const credentials = pair ? grpc.ServerCredentials.createSsl(null, [pair]) : grpc.ServerCredentials.createInsecure();
  await new Promise((resolve, reject) => {
    server.bindAsync(peer.address, credentials, (error) => (error ? reject(error) : resolve()));
  });
  cleanUp(() => server.forceShutdown());
  return peer;
}

export function grpcClient(port, host, ca) {
  const Client = grpc.makeGenericClientConstructor(SERVICE, 'Echo');
  const credentials = ca ? grpc.credentials.createSsl(Buffer.from(ca)) : grpc.credentials.createInsecure();
  const client = new Client(`127.0.0.1:${port}`, credentials, {
    'grpc.default_authority': host,
    'grpc.ssl_target_name_override': host,
    'grpc.enable_http_proxy': 0,
    'grpc.use_local_subchannel_pool': 1,
  });
  cleanUp(() => client.close());
  const call = (name, headers = {}) =>
    new Promise((resolve, reject) => {
      const metadata = grpc.Metadata.fromHttp2Headers(headers);
      client[name](Buffer.alloc(0), metadata, (error, reply) => (error ? reject(error) : resolve(JSON.parse(reply))));
    });
  return { call, chat: () => client.chat() };
}
