import { spawn } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { crdFiles } from '../../scripts/generate/crds.js';
import { makeCertificate } from './certificates.js';
import { cleanUp, scratchFolder } from './cleanup.js';
import { request } from './client.js';
import { Api } from './cluster-api.js';
import { startLink } from './cluster-link.js';
import { clusterTool, output } from './cluster-tools.js';
import { freePort } from './ports.js';
import { run, startProcess } from './process.js';
import { eventually } from './wait.js';

const RBAC = 'rbac.authorization.k8s.io';
const AUDIT_POLICY = {
  apiVersion: 'audit.k8s.io/v1',
  kind: 'Policy',
  omitStages: ['RequestReceived'],
  rules: [{ level: 'Metadata', userGroups: ['system:serviceaccounts'] }, { level: 'None' }],
};

/** A real etcd and kube-apiserver, seen as their administrator. There are no pods and no garbage collector. */
class Cluster extends Api {
  #folder = scratchFolder();
  #serial = 0;
  #server;
  #exited;

  constructor(port, etcdPort, audit) {
    const { cert, key } = makeCertificate(['127.0.0.1']);
    super({ port, tls: { ca: cert }, token: randomUUID() });
    Object.assign(this, { etcdPort, audit });
    const accountKey = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
    const files = {
      cert,
      key,
      'account-key': accountKey.export({ type: 'sec1', format: 'pem' }),
      tokens: `${this.token},admin,admin,system:masters\n`,
      'audit-policy': JSON.stringify(AUDIT_POLICY),
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(this.#folder, name), content);
    this.kubeconfig = this.kubeconfigFor();
  }

  async startEtcd() {
    const client = `http://127.0.0.1:${this.etcdPort}`;
    const args = ['--data-dir=etcd', '--unsafe-no-fsync', '--log-level=error'];
    args.push(`--listen-client-urls=${client}`, `--advertise-client-urls=${client}`);
    args.push(`--listen-peer-urls=http://127.0.0.1:${await freePort()}`);
    this.etcd = startProcess(clusterTool('etcd'), args, { cwd: this.#folder });
    cleanUp(() => this.stop());
  }

  /** Starts the API server, at first or after `stop`, and waits until it is ready. */
  async start() {
    const flags = {
      'etcd-servers': `http://127.0.0.1:${this.etcdPort}`,
      'bind-address': '127.0.0.1',
      'advertise-address': '10.99.0.1',
      'secure-port': this.port,
      'tls-cert-file': 'cert',
      'tls-private-key-file': 'key',
      'token-auth-file': 'tokens',
      'authorization-mode': 'RBAC',
      'enable-admission-plugins': 'OwnerReferencesPermissionEnforcement',
      'service-cluster-ip-range': '10.99.128.0/17',
      'service-account-issuer': 'https://kubernetes.default.svc',
      'service-account-key-file': 'account-key',
      'service-account-signing-key-file': 'account-key',
      ...(this.audit && { 'audit-policy-file': 'audit-policy', 'audit-log-path': 'audit' }),
    };
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    // Not through startProcess, which would end a restarted server with the test that restarted it.
    const log = openSync(join(this.#folder, 'log'), 'w');
    this.#server = spawn(clusterTool('kube-apiserver'), args, { cwd: this.#folder, stdio: ['ignore', log, log] });
    this.#exited = once(this.#server, 'exit');
    closeSync(log);
    const ready = async () => {
      const { status, text } = await this.send('GET', '/readyz');
      if (status !== 200) throw new Error(text);
      await this.call('GET', '/api/v1/namespaces/default');
    };
    await eventually(ready, { timeout: 100_000, interval: 200 }).catch((cause) => {
      throw new Error(`no API server:\n${readFileSync(join(this.#folder, 'log'), 'utf8').slice(-2000)}`, { cause });
    });
  }

  /** At once: an orderly shutdown waits up to a minute for open watches. */
  async stop() {
    this.#server?.kill('SIGKILL');
    await this.#exited;
  }

  async restart() {
    await this.stop();
    await this.start();
  }

  /** Freezes the API server: connections stay open and get no answer. */
  pause() {
    this.#server.kill('SIGSTOP');
  }

  resume() {
    this.#server.kill('SIGCONT');
  }

  /** Drops etcd's history, and restarts the API server to drop its copy: no earlier watch can be resumed. */
  async compact() {
    const etcd = (path, body) => request(this.etcdPort, { method: 'POST', path, body: JSON.stringify(body) });
    const { revision } = (await etcd('/v3/kv/range', { key: 'AA==' })).json().header;
    const { status, text } = await etcd('/v3/kv/compaction', { revision });
    if (status !== 200) throw new Error(text);
    await this.restart();
  }

  /** A way to the API server that can `stall`, be `cut` and be restored. Give it to `kubeconfigFor`. */
  link() {
    return startLink(this.port);
  }

  /** Writes a kubeconfig and gives its path. `user` replaces the token with other fields of a kubeconfig's user. */
  kubeconfigFor({ token = this.token, user = { token }, link = this, namespace = 'default' } = {}) {
    const file = join(this.#folder, `kubeconfig-${this.#serial++}`);
    const cluster = { server: `https://127.0.0.1:${link.port}`, 'certificate-authority': join(this.#folder, 'cert') };
    const config = {
      apiVersion: 'v1',
      kind: 'Config',
      clusters: [{ name: 'test', cluster }],
      users: [{ name: 'test', user }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test', namespace } }],
      'current-context': 'test',
    };
    writeFileSync(file, JSON.stringify(config));
    return file;
  }

  /** Runs kubectl or helm as the administrator, and gives `{code, stdout, stderr}`. */
  run(program, args, options) {
    return run(clusterTool(program), args, { env: this.#environment(), ...options });
  }

  /** Gives what kubectl printed, and throws if it fails. */
  kubectl(args, options) {
    return output(clusterTool('kubectl'), args, { env: this.#environment(), ...options });
  }

  helm(args, options) {
    return output(clusterTool('helm'), args, { env: this.#environment(), ...options });
  }

  #environment() {
    return { PATH: process.env.PATH, HOME: this.#folder, KUBECONFIG: this.kubeconfig };
  }

  async createNamespace(name, labels) {
    await this.write({ apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } });
  }

  async tokenOf(namespace, account) {
    const path = `/api/v1/namespaces/${namespace}/serviceaccounts/${account}/token`;
    return (await this.call('POST', path, { spec: { expirationSeconds: 86_400 } })).status.token;
  }

  /** Makes a ServiceAccount with these RBAC rules, in `namespace` or else everywhere, and gives its token. */
  async user(name, rules, { namespace } = {}) {
    const kind = namespace ? 'Role' : 'ClusterRole';
    const metadata = { name, namespace };
    await this.write(
      { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name, namespace: 'default' } },
      { apiVersion: `${RBAC}/v1`, kind, metadata, rules },
      {
        apiVersion: `${RBAC}/v1`,
        kind: `${kind}Binding`,
        metadata,
        roleRef: { apiGroup: RBAC, kind, name },
        subjects: [{ kind: 'ServiceAccount', name, namespace: 'default' }],
      },
    );
    return this.tokenOf('default', name);
  }

  /** Installs the CRDs as the built schemas define them now, and waits until they can be used. */
  async installCrds() {
    await this.write(...Object.values(crdFiles()).map((text) => parse(text)));
    await this.crdsServed();
  }

  crdsServed() {
    return eventually(() => Promise.all([this.list('Balancer'), this.list('BackendServer')]));
  }

  /** What ServiceAccounts have asked so far, as `{user, verb, resource, name, code}`. Needs `audit: true`. */
  requests() {
    const lines = readFileSync(join(this.#folder, 'audit'), 'utf8').split('\n').slice(0, -1);
    return lines.map(JSON.parse).map(({ user, verb, objectRef = {}, responseStatus }) => ({
      user: user.username,
      verb,
      resource: [objectRef.resource, objectRef.subresource].filter(Boolean).join('/'),
      name: objectRef.name,
      code: responseStatus?.code,
    }));
  }
}

/** Starts a control plane of its own, with Evenkeel's CRDs unless `crds` is false. It takes about 5 s. */
export async function startCluster({ crds = true, audit = false } = {}) {
  const cluster = new Cluster(await freePort(), await freePort(), audit);
  await cluster.startEtcd();
  await cluster.start();
  if (crds) await cluster.installCrds();
  return cluster;
}
