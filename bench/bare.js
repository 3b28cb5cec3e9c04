import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/cleanup.js';
import { startProcess } from '../test/support/process.js';
import { nginx } from '../test/support/tools.js';

/** An nginx with no controller. */
export class BareNginx {
  #prefix = scratchFolder();

  constructor(config, binary = nginx().path) {
    this.binary = binary;
    this.write(config);
  }

  write(config) {
    writeFileSync(join(this.#prefix, 'nginx.conf'), config);
  }

  start() {
    this.process = startProcess(this.binary, [
      '-p',
      this.#prefix,
      '-c',
      join(this.#prefix, 'nginx.conf'),
      '-e',
      'stderr',
      '-g',
      'daemon off;',
    ]);
    return this;
  }

  reload() {
    this.process.child.kill('SIGHUP');
  }
}

export function oneWorkerConfig(http, main = '') {
  const temp = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((name) => `${name}_temp_path ${name};`)
    .join(' ');
  return `${main} pid nginx.pid; worker_processes 1; pcre_jit on; events { worker_connections 8192; }
    http { ${temp} access_log off; server_tokens off; keepalive_requests 10000; request_pool_size 16k; ${http} }`;
}

/** Answers on every address, and names the one that was asked in X-Backend. */
export function startOrigin(port) {
  const server = `server { listen ${port} backlog=4096; keepalive_requests 1000000; add_header X-Backend $server_addr; return 200 "${'x'.repeat(100)}"; }`;
  return new BareNginx(oneWorkerConfig(server)).start();
}
