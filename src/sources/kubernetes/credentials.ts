import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Agent, type RequestOptions } from 'node:https';
import { dirname, resolve } from 'node:path';
import { parse } from 'yaml';
import { joinHostPort } from '../../api/address.js';
import { messageOf } from '../../api/fault.js';

/** Where the API server is and how to prove who is asking. */
export interface Credentials {
  server: URL;
  /** The pod's namespace, or that of the kubeconfig's context. */
  namespace: string;
  /** Reads tokens and certificates afresh. The result has an agent with no connections yet. */
  load(): Promise<RequestOptions>;
}

const ACCOUNT = '/var/run/secrets/kubernetes.io/serviceaccount';

async function bearer(tokenFile: string): Promise<{ Authorization: string }> {
  return { Authorization: `Bearer ${(await readFile(tokenFile, 'utf8')).trim()}` };
}

/** A pod has three files and needs nothing of the client library, which would add 60 MiB to every replica. */
export function podCredentials(host: string, port: string): Credentials {
  if (!existsSync(`${ACCOUNT}/token`)) throw new Error(`this pod has no ServiceAccount token in ${ACCOUNT}; mount one`);
  return {
    server: new URL(`https://${joinHostPort(host, Number(port))}`),
    namespace: readFileSync(`${ACCOUNT}/namespace`, 'utf8').trim(),
    async load() {
      const ca = await readFile(`${ACCOUNT}/ca.crt`);
      return { ca, headers: await bearer(`${ACCOUNT}/token`), agent: new Agent() };
    },
  };
}

/** The client library knows nothing of kubectl's `tokenFile`. */
function tokenFileOf(file: string, userName: string | undefined): string | undefined {
  const { users } = parse(readFileSync(file, 'utf8')) as { users?: { name: string; user?: { tokenFile?: string } }[] };
  const tokenFile = users?.find(({ name }) => name === userName)?.user?.tokenFile;
  return tokenFile && resolve(dirname(file), tokenFile);
}

export async function kubeconfigCredentials(file: string): Promise<Credentials> {
  const { KubeConfig } = await import('@kubernetes/client-node');
  const config = new KubeConfig();
  try {
    config.loadFromFile(file);
  } catch (error) {
    // After its first line, a YAML error quotes the file, which holds keys.
    throw new Error(`cannot read the kubeconfig ${file}: ${messageOf(error).split('\n')[0]}`);
  }
  const server = config.getCurrentCluster()?.server;
  if (!server) throw new Error(`the kubeconfig ${file} names no cluster; choose one with "kubectl config use-context"`);
  const tokenFile = tokenFileOf(file, config.getCurrentUser()?.name);
  return {
    server: new URL(server),
    namespace: config.getContextObject(config.getCurrentContext())?.namespace ?? 'default',
    async load() {
      const options: RequestOptions = { headers: tokenFile ? await bearer(tokenFile) : {} };
      await config.applyToHTTPSOptions(options);
      return options;
    },
  };
}
