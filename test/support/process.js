import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { cleanUp } from './cleanup.js';

const KEPT_OUTPUT = 2_000_000;
const started = new Set();

/** The end of what each running program printed, to show beside a failed test. */
export function recentOutput() {
  return [...started].map(({ name, output }) => `--- ${name}\n${output.split('\n').slice(-30).join('\n')}`).join('\n');
}

/** Starts a program that runs until `stop` or, if it `cleansUp`, the end of the test. */
export function startProcess(command, args, { cleansUp = true, ...options } = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const running = {
    name: options.name ?? basename(command),
    child,
    pid: child.pid,
    output: '',
    exited: once(child, 'exit').then(([code, signal]) => code ?? signal),
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      const force = setTimeout(() => child.kill('SIGKILL'), 20_000);
      return running.exited.finally(() => {
        clearTimeout(force);
        started.delete(running);
      });
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk) => {
      running.output += chunk;
      if (running.output.length > 2 * KEPT_OUTPUT) running.output = running.output.slice(-KEPT_OUTPUT);
    });
  }
  started.add(running);
  if (cleansUp) cleanUp(() => running.stop());
  return running;
}

/** Runs a program to its end. Resolves whatever its exit code; rejects if it is missing. */
export async function run(command, args, { input, ...options } = {}) {
  const child = spawn(command, args, options);
  const result = { code: undefined, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (chunk) => (result.stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk) => (result.stderr += chunk));
  child.stdin.on('error', () => {}).end(input);
  [result.code] = await once(child, 'close');
  return result;
}

export function childrenOf(pid) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
