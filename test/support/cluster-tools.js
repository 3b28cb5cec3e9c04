import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './process.js';
import { tool } from './tools.js';

/** kube-apiserver, etcd, kubectl, helm or gitops-health: from KUBEBUILDER_ASSETS, or as test/tools/cluster.sh built it. */
export function clusterTool(name) {
  const given = process.env.KUBEBUILDER_ASSETS && join(process.env.KUBEBUILDER_ASSETS, name);
  return given && existsSync(given) ? given : tool(`cluster/${name}`);
}

/** Runs a program and gives what it printed. Any exit code but 0 throws, with its complaint. */
export async function output(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${code}: ${stderr}${stdout}`);
  return stdout;
}
