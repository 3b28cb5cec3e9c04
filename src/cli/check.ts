import { formatFinding } from './inputs.js';
import { reviewOptions } from './options/commands.js';
import { type Environment, resolveOptions } from './options/resolve.js';
import { Review } from './review.js';

function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

export async function check(paths: string[], flags: Record<string, unknown>, env: Environment): Promise<void> {
  const { findings, faultCount, plan } = await Review.of(paths, resolveOptions(reviewOptions, flags, env));
  const checked = `${counted(plan.balancers.size, 'Balancer')} and ${counted(plan.servers.size, 'BackendServer')}`;
  console.log([...findings.map(formatFinding), `Checked ${checked}: ${counted(faultCount, 'fault')}.`].join('\n'));
  if (faultCount > 0) process.exitCode = 1;
}
