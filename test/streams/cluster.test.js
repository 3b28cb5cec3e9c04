import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCluster } from '../support/cluster.js';
import { balancer, toYaml } from '../support/manifests.js';
import { ROOT } from '../support/tools.js';

const REFUSED = [
  [{ protocol: 'TCP' }, 'set port'],
  [{ protocol: 'TLS', port: 1 }, 'needs tls.secretName'],
  [{ protocol: 'TCP', port: 1, hostnames: ['a.test'] }, 'hostnames applies only to protocol'],
  [{ protocol: 'TCP', port: 1, timeouts: { read: '1s' } }, 'timeouts.read applies only to protocol'],
  [{ protocol: 'TCP', port: 1, pools: [{ name: 'default', udp: {} }] }, 'pools[].udp applies only to protocol UDP'],
  [{ protocol: 'UDP', port: 1, acceptProxyProtocol: true }, 'acceptProxyProtocol applies only to protocol'],
  [{ sendProxyProtocol: true }, 'sendProxyProtocol applies only to protocol'],
];

test('the API server takes the examples, and refuses settings that do not fit the protocol', async () => {
  const cluster = await startCluster();
  const apply = (input) => cluster.run('kubectl', ['apply', '--dry-run=server', '-f', '-'], { input });
  const examples = ['postgres', 'dns', 'passthrough'].map((name) => readFileSync(join(ROOT, `examples/${name}.yaml`)));
  expect(await apply(examples.join('---\n'))).toMatchObject({ code: 0, stderr: '' });

  const { stdout, stderr } = await apply(toYaml(REFUSED.map(([spec], index) => balancer(`b${index}`, spec))));
  expect(stdout).toBe('');
  for (const [, words] of REFUSED) expect(stderr).toContain(words);
});
