import { existsSync } from 'node:fs';
import { link, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config/assemble.js';
import { controlSocket, type Layout } from '../layout.js';
import type { NginxProcess } from '../process/process.js';
import { askRevision, awaitHandover, hold } from './control.js';
import { replaceFile } from './files.js';

const POLL_MS = 5;
const LOAD_TIMEOUT_MS = 120_000;

/** nginx tries a taken port five times, and heeds no other reload until it has given up. */
function hasGivenUp(log: string): boolean {
  const lines = log.split('\n').slice(0, -1);
  return lines.some((line) => line.includes('[emerg]') && !/ failed \(\d+: Address (already )?in use\)/.test(line));
}

/** Waits for nginx to answer with the revision, or to say why it will not. */
async function awaitOutcome(revision: string, layout: Layout, signal: AbortSignal): Promise<string | undefined> {
  const started = Date.now();
  while (Date.now() - started < LOAD_TIMEOUT_MS) {
    if ((await askRevision(controlSocket(layout))) === revision) return undefined;
    const log = await readFile(layout.failures, 'utf8').catch(() => '');
    if (hasGivenUp(log)) return log;
    await sleep(Math.max(POLL_MS, (Date.now() - started) / 50), undefined, { signal });
  }
  throw new Error(`nginx did not answer with the new revision within ${LOAD_TIMEOUT_MS / 1000} s`);
}

/**
 * Makes `config` the one that nginx runs. Resolves once new connections get only that, or with nginx's complaint.
 * After a complaint the previous file is back in place, for nginx to start from should it die.
 */
export async function load(
  config: Config,
  layout: Layout,
  nginx: NginxProcess,
  signal: AbortSignal,
): Promise<string | undefined> {
  const previous = `${layout.config}.previous`;
  await rm(previous, { force: true });
  if (existsSync(layout.config)) await link(layout.config, previous);
  await replaceFile(layout.config, config.text);
  await writeFile(layout.failures, '', { mode: 0o600 });
  const old = await hold(controlSocket(layout));
  try {
    await nginx.load();
    const complaint = await awaitOutcome(config.revision, layout, signal);
    if (complaint === undefined && old) await awaitHandover(old);
    if (complaint !== undefined && existsSync(previous)) await rename(previous, layout.config);
    return complaint;
  } finally {
    old?.release();
    await rm(previous, { force: true });
  }
}
