import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cleanUp } from './cleanup.js';

const ACCOUNT = '/var/run/secrets/kubernetes.io/serviceaccount';

/** Puts a pod's credentials where a pod has them, among the private mounts of scripts/isolate, and gives its variables. */
export function podEnvironment({ token, tls, port }) {
  if (!process.env.EVENKEEL_ISOLATED) throw new Error('run this through scripts/isolate');
  execFileSync('mount', ['-n', '-t', 'tmpfs', 'pod', '/var/run']);
  cleanUp(() => execFileSync('umount', ['-n', '/var/run']));
  mkdirSync(ACCOUNT, { recursive: true });
  const files = { token, 'ca.crt': tls.ca, namespace: 'default' };
  for (const [name, content] of Object.entries(files)) writeFileSync(`${ACCOUNT}/${name}`, content);
  return { KUBERNETES_SERVICE_HOST: '127.0.0.1', KUBERNETES_SERVICE_PORT: String(port) };
}
