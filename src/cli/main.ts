#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { messageOf } from '../api/fault.js';
import { clientOptions, demoOptions, renderOptions, reviewOptions, statusOptions } from './options/commands.js';
import { optionsSchema } from './options/options.js';
import { addSettings } from './options/settings.js';

type Flags = Record<string, unknown>;

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

// Each command loads its own code, so that none pays for another's.
const program = new Command('evenkeel')
  .description('Runs unmodified nginx as a load balancer, from Balancer and BackendServer resources.')
  .version(version)
  .configureHelp({ minWidthToWrap: 20 });

addSettings(program.command('run'), optionsSchema)
  .description('Run the controller: in a cluster, with --kubeconfig, or on a folder of manifests with --dir.')
  .action(async (flags: Flags) => (await import('./run.js')).run(flags, process.env));

addSettings(program.command('demo'), demoOptions)
  .description('Run on a copy of an example, with sample backends.')
  .action(async (flags: Flags) => (await import('./demo.js')).demo(flags, process.env));

const PATHS = ['<path...>', 'Files or folders of manifests; "-" is standard input.'] as const;

addSettings(program.command('check'), reviewOptions)
  .description('Validate manifests offline. Exits with 1 on a fault.')
  .argument(...PATHS)
  .action(async (paths: string[], flags: Flags) => (await import('./check.js')).check(paths, flags, process.env));

addSettings(program.command('render'), renderOptions)
  .description('Print the nginx config for manifests, with members written in and no keys.')
  .argument(...PATHS)
  .action(async (paths: string[], flags: Flags) => (await import('./render.js')).render(paths, flags, process.env));

addSettings(program.command('status'), statusOptions)
  .description('Show what a running controller serves, and what is wrong.')
  .option('--json', 'Print the resources with their status as JSON.')
  .action(async (flags: Flags) => (await import('./status.js')).status(flags, process.env));

addSettings(program.command('purge'), clientOptions)
  .description("Remove responses from a Balancer's cache, on every replica.")
  .argument('<balancer>', 'NAME or NAMESPACE/NAME.')
  .argument('<url>', 'A /path, a /prefix* or a whole URL.')
  .action(async (balancer: string, url: string, flags: Flags) =>
    (await import('./purge.js')).purge(balancer, url, flags, process.env),
  );

// A reader such as "head" may leave early.
process.stdout.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  console.error(messageOf(error).replace(/^/gm, 'evenkeel: '));
  process.exitCode = 1;
}

// A start that failed half-way can leave servers open.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
