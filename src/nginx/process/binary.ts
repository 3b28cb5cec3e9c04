import { execFile } from 'node:child_process';
import type { Layout } from '../layout.js';

/** Where packages put nginx. Most of these are not on an ordinary user's PATH. */
const USUAL_FOLDERS = ['/usr/sbin', '/usr/local/sbin', '/usr/local/nginx/sbin', '/opt/homebrew/bin', '/usr/local/bin'];

const TIMEOUT_MS = 120_000;

const HOW_TO_GET =
  'Install it ("sudo apt-get install nginx libnginx-mod-stream" on Debian and Ubuntu, "brew install nginx" on macOS, ' +
  'or see https://nginx.org/en/linux_packages.html), or give its path with --nginx.';

export interface Outcome {
  failed: boolean;
  output: string;
}

/** Rejects if the program cannot be started, is killed or takes too long. */
export function execute(program: string, args: readonly string[]): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { timeout: TIMEOUT_MS, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (error && typeof error.code !== 'number') reject(error as Error);
      else resolve({ failed: error !== null, output: (stdout + stderr).trim() });
    });
  });
}

export function argumentsFor(layout: Layout, config: string): string[] {
  return ['-p', layout.root, '-c', config, '-e', 'stderr'];
}

/** An nginx program on this machine, given by its path or by a name to look for. */
export class NginxBinary {
  #path: string;

  constructor(name: string) {
    this.#path = name;
  }

  /** Where `describe` found it. */
  get path(): string {
    return this.#path;
  }

  /** What `nginx -V` prints. Rejects if there is no such program. */
  async describe(): Promise<string> {
    const name = this.#path;
    const places = name.includes('/') ? [name] : [name, ...USUAL_FOLDERS.map((folder) => `${folder}/${name}`)];
    for (const place of places) {
      const outcome = await execute(place, ['-V']).catch((error: NodeJS.ErrnoException) => {
        if (!['ENOENT', 'EACCES', 'ENOTDIR'].includes(error.code ?? '')) throw error;
      });
      if (!outcome) continue;
      if (outcome.failed) throw new Error(`"${place} -V" failed: ${outcome.output.slice(0, 500)}`);
      this.#path = place;
      return outcome.output;
    }
    throw new Error(`Evenkeel needs nginx, and found no program "${name}". ${HOW_TO_GET}`);
  }

  async test(layout: Layout, file: string): Promise<string | undefined> {
    const { failed, output } = await execute(this.#path, ['-t', '-q', ...argumentsFor(layout, file)]);
    return failed ? output : undefined;
  }
}
