/** The ways of running nginx: as a child, in a sidecar container or as a systemd unit. */
export interface NginxProcess {
  /** What `nginx -V` prints. Waits for an nginx that runs elsewhere and has not started yet. */
  describe(): Promise<string>;

  /** Runs `nginx -t` on a file. Resolves with nginx's complaint, or undefined if it has none; rejects if it cannot run. */
  test(file: string): Promise<string | undefined>;

  /** Has nginx read the layout's `config`: starts it, or reloads it if it runs. Does not wait for the outcome. */
  load(): Promise<void>;

  /** How many processes the master has, old workers included. Undefined where that cannot be seen. */
  countWorkers(): Promise<number | undefined>;

  /** Ends nginx gracefully if this process owns it, and otherwise leaves it serving. */
  stop(): Promise<void>;
}
