import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Logger, pino } from 'pino';
import { layoutOf } from '../nginx/layout.js';
import { NginxBinary } from '../nginx/process/binary.js';
import { lockStateDir } from './lock.js';
import { type Options, optionsSchema } from './options/options.js';
import { defaultStateDir, type Environment, misspeltVariables, resolveOptions } from './options/resolve.js';

/** Past nginx's time to drain, and within the 30 s that Kubernetes gives by default. */
const STOP_LIMIT_MS = 25_000;
/** npm passes on the Ctrl-C that its child got from the terminal too, so a signal right after another is the same one. */
const ECHO_MS = 500;
const MAX_UNWRITTEN_LOG_BYTES = 2 ** 24;

export function createLogger(level: string): Logger {
  const output = pino.destination({ sync: true, maxLength: MAX_UNWRITTEN_LOG_BYTES });
  // A full disk or a closed terminal is no reason to stop balancing.
  output.on('error', () => {});
  const formatters = { level: (name: string) => ({ level: name }) };
  return pino({ level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters }, output);
}

/** Resolves at the first signal to stop. A later one ends the process at once. */
export function stopRequested(): Promise<NodeJS.Signals> {
  return new Promise((requested) => {
    let first: number | undefined;
    const onSignal = (signal: NodeJS.Signals): void => {
      first ??= performance.now();
      if (performance.now() - first > ECHO_MS && signal === 'SIGINT') process.exit(130);
      requested(signal);
    };
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, onSignal);
  });
}

/** Refuses what no waiting would mend. */
async function preflight({ dir, kubeconfig, stateDir, reload, nginx }: Options): Promise<void> {
  if (dir !== undefined && kubeconfig !== undefined) throw new Error('give either --dir or --kubeconfig, not both');
  // A folder that served before may be a mount that is late, so what it held is served meanwhile.
  if (
    dir !== undefined &&
    !existsSync(layoutOf(stateDir).config) &&
    !statSync(dir, { throwIfNoEntry: false })?.isDirectory()
  ) {
    throw new Error(`--dir ${dir} is not a folder; create it, or name the folder that holds the manifests`);
  }
  if (reload !== 'sidecar') await new NginxBinary(nginx).describe();
}

/** Runs the controller until `stopping` resolves, and then stops it. */
export async function serve(
  options: Options,
  log: Logger,
  stopping: Promise<NodeJS.Signals>,
  onReady?: () => Promise<void>,
): Promise<void> {
  await preflight(options);
  const unlock = await lockStateDir(options.stateDir);
  // Every replica sees the same input, so an error that ended one would end them all. A failed start still ends it.
  for (const event of ['unhandledRejection', 'uncaughtException']) {
    process.on(event, (err: unknown) => log.error({ err }, 'unexpected error; this is a bug in Evenkeel'));
  }
  try {
    const { startEvenkeel } = await import('./wiring.js');
    const starting = startEvenkeel(options, log);
    const failed = starting.then(({ ready }) => ready).then(onReady);
    try {
      const signal = await Promise.race([stopping, failed.then(() => stopping)]);
      log.info({ signal }, 'stopping');
    } finally {
      setTimeout(() => {
        log.error(`could not stop cleanly in ${STOP_LIMIT_MS / 1000} s`);
        process.exit(1);
      }, STOP_LIMIT_MS).unref();
      await (await starting).stop();
    }
  } finally {
    unlock();
  }
}

export async function run(flags: Record<string, unknown>, env: Environment): Promise<void> {
  const stopping = stopRequested();
  const given = resolveOptions(optionsSchema, flags, env);
  const log = createLogger(given.logLevel);
  for (const warning of misspeltVariables(env)) log.warn(warning);
  await serve({ ...given, stateDir: resolve(given.stateDir ?? defaultStateDir(env)) }, log, stopping);
}
