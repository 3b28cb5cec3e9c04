/** The answer to a call and the watch travel apart. These tests hold one of them back, in front of a real API server. */
import pino from 'pino';
import { Registry } from 'prom-client';
import { beforeAll, expect, test } from 'vitest';
import { ApiClient, ApiError } from '../../src/sources/kubernetes/client.ts';
import { kubeconfigCredentials } from '../../src/sources/kubernetes/credentials.ts';
import { watchMetrics } from '../../src/sources/kubernetes/metrics.ts';
import { NamedObject } from '../../src/sources/kubernetes/named-object.ts';
import { KubernetesSource } from '../../src/sources/kubernetes/source.ts';
import { cleanUp } from '../support/cleanup.js';
import { object } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { secret } from '../support/manifests.js';
import { eventually } from '../support/wait.js';

let cluster;
const wanted = { data: { a: '1' } };

beforeAll(async () => {
  cluster = await startCluster();
});

async function connect() {
  const client = new ApiClient(await kubeconfigCredentials(cluster.kubeconfig));
  const stopping = new AbortController();
  cleanUp(() => stopping.abort());
  const [log, metrics] = [pino({ level: 'silent' }), watchMetrics(new Registry())];
  return { client, log, metrics, watchTimeoutMs: 60_000, signal: stopping.signal };
}

/** Watches hear nothing until the function that this gives is called, and then learn that their history is gone. */
function deafen({ client }) {
  let end;
  const ended = new Promise((resolve) => (end = resolve));
  client.stream = async () => {
    await ended;
    throw new ApiError(410, {});
  };
  return () => {
    delete client.stream;
    end();
  };
}

test('an object that is deleted before the answer to its write arrives is made again', async () => {
  const kept = object('v1', 'ConfigMap', 'late');
  const connection = await connect();
  const named = new NamedObject(connection, 'ConfigMap', 'default', 'late');
  await named.follow(() => {});
  const { client } = connection;
  client.request = async (...call) => {
    delete client.request;
    const answer = await client.request(...call);
    await eventually(() => expect(named.current).toBeDefined());
    await cluster.remove(kept);
    await eventually(() => expect(named.current).toBeUndefined());
    return answer;
  };
  await named.keep(wanted);
  await named.keep(wanted);
  expect(await cluster.get(kept)).toMatchObject(wanted);
});

test('an object that is made and deleted unseen by the watch is made again', async () => {
  const kept = object('v1', 'ConfigMap', 'unseen');
  const connection = await connect();
  const hear = deafen(connection);
  const named = new NamedObject(connection, 'ConfigMap', 'default', 'unseen');
  const writes = [];
  let armed = false;
  await named.follow(() => armed && writes.push(named.keep(wanted)));
  await named.keep(wanted);
  await cluster.remove(kept);
  armed = true;
  hear();
  await eventually(async () => expect(await cluster.get(kept)).toMatchObject(wanted));
  armed = false;
  await Promise.all(writes);
});

test('a Secret that is fetched and deleted unseen by the watch is forgotten', async () => {
  const connection = await connect();
  const hear = deafen(connection);
  const source = new KubernetesSource(connection, []);
  await source.start(() => {});
  const [brief, reference] = [secret('brief', { auth: 'a' }), { kind: 'Secret', key: 'default/brief' }];
  await cluster.write(brief);
  source.retain('default/shop', [reference]);
  await eventually(() => expect(source.snapshot.data(reference)).toBeDefined());
  await cluster.remove(brief);
  hear();
  await eventually(() => expect(source.snapshot.data(reference)).toBeUndefined());
});
