import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

export interface Match {
  found: boolean;
  milliseconds: number;
}

/** Given as text, so that it runs the same from the sources and from the build. */
const PROGRAM = `
  const { parentPort, workerData } = require('node:worker_threads');
  const { RE2JS } = require(workerData);
  const compiled = new Map();
  parentPort.on('message', ({ source, text }) => {
    const start = performance.now();
    if (!compiled.has(source) && compiled.size >= 1000) compiled.clear();
    if (!compiled.has(source)) compiled.set(source, RE2JS.compile(source));
    const found = compiled.get(source).matcher(text).find();
    parentPort.postMessage({ found, milliseconds: performance.now() - start });
  });
`;

/** RE2 is linear, but the worst expression still takes most of a second for 64 KiB: too long for the main thread. */
export class RegexThread {
  #worker: Worker | undefined;
  /** The worker answers in order. */
  readonly #waiting: { resolve: (match: Match) => void; reject: (error: Error) => void }[] = [];

  match(source: string, text: string): Promise<Match> {
    return new Promise((resolve, reject) => {
      (this.#worker ??= this.#start()).postMessage({ source, text });
      this.#waiting.push({ resolve, reject });
    });
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    const workerData = createRequire(import.meta.url).resolve('re2js');
    const resourceLimits = { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 4 };
    return new Worker(PROGRAM, { eval: true, execArgv: [], workerData, resourceLimits })
      .on('message', (match: Match) => this.#waiting.shift()?.resolve(match))
      .on('error', () => {})
      .on('exit', () => {
        this.#worker = undefined;
        const error = Object.assign(new Error('the thread that matches expressions ended'), { code: 'ENOMEM' });
        for (const { reject } of this.#waiting.splice(0)) reject(error);
      });
  }
}
