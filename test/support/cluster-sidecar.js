import { dirname, join } from 'node:path';
import { cleanUp } from './cleanup.js';
import { startProcess } from './process.js';
import { nginx, ROOT } from './tools.js';

export const SIDECAR = join(ROOT, 'charts/evenkeel/files/sidecar.sh');

/** Runs the chart's script beside an Evenkeel. `kill` ends all its processes, as the end of a container does. */
export function startSidecar({ stateDir, release }, [shell, ...shellArgs] = ['sh']) {
  const env = { PATH: `${dirname(nginx(release).path)}:${process.env.PATH}` };
  const args = [...shellArgs, SIDECAR, 'serve', join(stateDir, 'nginx')];
  const sidecar = startProcess(shell, args, { name: 'sidecar', env, detached: true });
  let killed = false;
  sidecar.kill = async () => {
    try {
      if (!killed) process.kill(-Number(sidecar.pid), 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
    killed = true;
    await sidecar.exited;
  };
  cleanUp(sidecar.kill);
  return sidecar;
}
