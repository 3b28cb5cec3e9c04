/** Load from wrk, on core 1. A target is `{ url, pids, args }`: a proxy's address and processes, and more for wrk. */
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '../test/support/cleanup.js';
import { run, startProcess } from '../test/support/process.js';
import { cpuMilliseconds, interleave, median } from './measure.js';

const WRK = ['-c', '1', 'wrk', '-t1', '-c32'];
/** Freezing and waking the controller takes half a millisecond, which shorter turns would count against it. */
const TURN_MS = 100;
const TURNS_PER_SAMPLE = 25;

function refuseFailures(report) {
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`requests failed:\n${report}`);
}

/** Arguments that make wrk ask for each of the hosts in turn, and pause between a connection's requests. */
export function forHosts(hosts, pauseMs) {
  const script = join(scratchFolder(), 'hosts.lua');
  const lua = `local requests, turn = { ${hosts.map((host) => `"${host}"`).join(', ')} }, 0
    function init() for at, host in ipairs(requests) do requests[at] = wrk.format("GET", "/", { Host = host }) end end
    function request() turn = turn % #requests + 1; return requests[turn] end`;
  writeFileSync(script, pauseMs ? `${lua}\nfunction delay() return ${pauseMs} end` : lua);
  return ['-s', script];
}

/** The p99 of one unbroken run, in milliseconds. */
export async function p99({ url, args = [] }, seconds) {
  const { stdout } = await run('taskset', [...WRK, ...args, `-d${seconds}s`, '--latency', url]);
  refuseFailures(stdout);
  const [, value, unit] = /99%\s+([\d.]+)(us|ms|s)/.exec(stdout);
  return Number(value) * { us: 0.001, ms: 1, s: 1000 }[unit];
}

/** Hundredths of a second for which the host of this virtual machine has run something else. */
function stolenTicks() {
  return Number(readFileSync('/proc/stat', 'utf8').split(/\s+/, 9)[8]);
}

/** A proxy and its own wrk, frozen together except during their turns. So no work is put off to another's turn. */
class Runner {
  constructor({ url, pids, args = [] }) {
    this.pids = pids;
    this.wrk = startProcess('taskset', [...WRK, ...args, '-d1h', '--timeout', '10s', url]);
  }

  #signal(name) {
    for (const pid of [...this.pids, this.wrk.pid]) process.kill(pid, name);
  }

  /** wrk reports only at its end, but it sends each request with one write, and the kernel counts those. */
  #counters() {
    const requests = Number(/syscw: (\d+)/.exec(readFileSync(`/proc/${this.wrk.pid}/io`, 'utf8'))[1]);
    return { requests, cpu: this.pids.reduce((sum, pid) => sum + cpuMilliseconds(pid), 0) };
  }

  async turn() {
    const stolen = stolenTicks();
    const before = this.#counters();
    const start = performance.now();
    this.#signal('SIGCONT');
    await sleep(TURN_MS);
    this.#signal('SIGSTOP');
    const milliseconds = performance.now() - start;
    const after = this.#counters();
    const [requests, cpu] = [after.requests - before.requests, after.cpu - before.cpu];
    return { milliseconds, requests, cpu, stolen: stolenTicks() - stolen };
  }

  async end() {
    // Only a wrk that is running takes the interrupt in its main thread, and reports.
    this.#signal('SIGCONT');
    await sleep(TURN_MS);
    const { requests } = this.#counters();
    await Promise.all([once(this.wrk.child, 'close'), this.wrk.stop('SIGINT')]);
    refuseFailures(this.wrk.output);
    const reported = Number(/(\d+) requests in/.exec(this.wrk.output)[1]);
    if (Math.abs(requests / reported - 1) > 0.05) throw new Error(`counted ${requests} of wrk's ${reported} requests`);
  }
}

/** Leaves out the turns that the host cut into more than most. */
function sampleOf(all) {
  const usual = median(all.map(({ stolen }) => stolen));
  const turns = all.filter(({ stolen }) => stolen <= usual);
  const sum = (field) => turns.reduce((total, turn) => total + turn[field], 0);
  return { rate: (sum('requests') * 1000) / sum('milliseconds'), cpu: (sum('cpu') * 1000) / sum('requests') };
}

/**
 * Samples of requests a second and microseconds of CPU a request, by name. A shared machine's speed swings by a tenth
 * from one second to the next, so the proxies take very short turns, and each sample meets the same swings.
 */
export async function ratesInTurns(targets, count) {
  const runners = Object.entries(targets).map(([name, target]) => [name, new Runner(target)]);
  const turns = Object.fromEntries(runners.map(([name, runner]) => [name, () => runner.turn()]));
  const samples = Object.fromEntries(runners.map(([name]) => [name, []]));
  try {
    await interleave(10, turns);
    for (let sample = 0; sample < count; sample++) {
      const taken = await interleave(TURNS_PER_SAMPLE, turns);
      for (const [name] of runners) samples[name].push(sampleOf(taken[name]));
    }
  } finally {
    await Promise.all(runners.map(([, runner]) => runner.end()));
  }
  return samples;
}
