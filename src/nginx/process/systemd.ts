import type { Logger } from 'pino';
import { messageOf } from '../../api/fault.js';
import type { Layout } from '../layout.js';
import { execute, NginxBinary } from './binary.js';
import type { NginxProcess } from './process.js';
import { countChildren, findMaster } from './table.js';

const ADVICE = 'the package has the unit, and the polkit rule that lets Evenkeel reload it, in examples/systemd';

/** nginx as a systemd unit. systemd restarts it, and it goes on serving while Evenkeel is stopped. */
export class SystemdNginx implements NginxProcess {
  readonly #binary: NginxBinary;
  readonly #unit: string;
  readonly #layout: Layout;
  readonly #log: Logger;

  constructor({ binary, unit, layout, log }: { binary: string; unit: string; layout: Layout; log: Logger }) {
    this.#binary = new NginxBinary(binary);
    this.#unit = unit;
    this.#layout = layout;
    this.#log = log;
  }

  describe(): Promise<string> {
    return this.#binary.describe();
  }

  test(file: string): Promise<string | undefined> {
    return this.#binary.test(this.#layout, file);
  }

  async load(): Promise<void> {
    const args = ['reload-or-restart', '--no-block', '--no-ask-password', this.#unit];
    const { failed, output } = await execute('systemctl', args).catch((error: unknown) => ({
      failed: true,
      output: messageOf(error),
    }));
    if (failed) throw new Error(`"systemctl reload-or-restart ${this.#unit}" failed: ${output}; ${ADVICE}`);
    this.#log.debug({ unit: this.#unit }, 'asked systemd to load the config');
  }

  async countWorkers(): Promise<number | undefined> {
    const master = await findMaster(this.#layout);
    return master === undefined ? undefined : countChildren(master);
  }

  async stop(): Promise<void> {}
}
