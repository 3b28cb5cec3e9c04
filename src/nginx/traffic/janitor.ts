import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Layout } from '../layout.js';
import { trafficLog } from './logs.js';

/** Waits for the end of its input. Then it works for as long as nginx runs and no later janitor has signed on. */
const SCRIPT = `
echo $$ >"$1.janitor"
read -r _
while [ "$(cat "$1.janitor")" = $$ ] && kill -0 "$(cat "$2")"; do
  : >"$1"
  sleep 2
done`;

/**
 * A child nginx outlives a controller that is killed, and nobody reads its traffic log then. This leaves a shell
 * behind to keep the log empty. The sidecar's script and the systemd unit do the same for their nginx.
 */
export function leaveJanitor(layout: Layout): void {
  const janitor = spawn('/bin/sh', ['-c', SCRIPT, 'evenkeel-janitor', trafficLog(layout), layout.pid], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  janitor.on('error', () => undefined).unref();
  (janitor.stdin as Socket).unref();
}
