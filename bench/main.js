// npm run bench -- [--rounds N] [throughput] [counting] [cluster] [scale] [probes]
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { runCleanUps } from '../test/support/cleanup.js';
import { recentOutput } from '../test/support/process.js';
import { cluster } from './cluster.js';
import { probes, scale } from './folder.js';
import { counting, throughput } from './throughput.js';

const BENCHMARKS = { throughput, counting, cluster, scale, probes };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' } },
});
const unknown = positionals.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`there is no benchmark "${unknown}": choose from ${Object.keys(BENCHMARKS).join(', ')}`);

process.once('SIGINT', () => void runCleanUps().finally(() => process.exit(130)));

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}. Medians, with the quartiles.`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  try {
    await BENCHMARKS[name]({ rounds: Number(values.rounds) });
  } catch (error) {
    console.error(error, recentOutput());
    process.exitCode = 1;
  } finally {
    await runCleanUps();
  }
}
