import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** The value that `share` of the samples are at or below. */
export function quantile(samples, share) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  return sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1);
}

export const median = (samples) => quantile(samples, 0.5);

export function figure(value) {
  return Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });
}

/** The median, then the quartiles. */
export function spread(samples, unit = '') {
  return `${figure(median(samples))}${unit} (${figure(quantile(samples, 0.25))}–${figure(quantile(samples, 0.75))})`;
}

/** Sample by sample, since neighbours in time met the same noise. */
export function ratios(samples, baseline) {
  return samples.map((sample, index) => sample / baseline[index]);
}

export function verdict(holds) {
  return holds ? 'holds' : 'MISSED';
}

export function printTable(title, head, rows) {
  console.log(`\n### ${title}\n`);
  for (const row of [head, head.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
}

/** Runs each measurement once in every round, starting with another each time, and gives the samples by name. */
export async function interleave(rounds, measurements) {
  const names = Object.keys(measurements);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const offset of names.keys()) {
      const name = names[(round + offset) % names.length];
      samples[name].push(await measurements[name](round));
    }
  }
  return samples;
}

/** Milliseconds until `check` is true, asking at once again after `pause` ms. */
export async function timeUntil(check, { since = performance.now(), pause = 1, limit = 300_000 } = {}) {
  while (!(await check().catch(() => false))) {
    if (performance.now() - since > limit) throw new Error(`not within ${limit} ms: ${check}`);
    await sleep(pause);
  }
  return performance.now() - since;
}

/** Time on a CPU, of all threads. */
export function cpuMilliseconds(pid) {
  const threads = readdirSync(`/proc/${pid}/task`);
  return threads.reduce(
    (sum, thread) => sum + Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ')[0]) / 1e6,
    0,
  );
}

/** The percentage of one core that a process uses over some seconds. */
export async function coreShare(pid, seconds) {
  const before = cpuMilliseconds(pid);
  await sleep(seconds * 1000);
  return (cpuMilliseconds(pid) - before) / (seconds * 10);
}

/** `VmRSS` is what is resident now, `VmHWM` the most that ever was. */
export function mebibytes(pid, field) {
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
}
