import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { offlineMembers } from '../backends/offline.js';
import { parseCapabilities } from '../nginx/capabilities.js';
import { NginxBinary } from '../nginx/process/binary.js';
import { DEFAULT_SECRETS_FOLDER, renderStandalone } from '../nginx/standalone.js';
import { tuningSchema } from '../nginx/tuning.js';
import { draftBalancer, referencesOf } from '../plan/draft.js';
import { formatFinding } from './inputs.js';
import { renderOptions } from './options/commands.js';
import { type Environment, resolveOptions } from './options/resolve.js';
import { Review } from './review.js';

type Files = Map<string, Buffer | string>;

const SECRETS = 'secrets';

/** The Secrets that the rendered Balancers use, as NAMESPACE/NAME/KEY. */
function secretFiles({ plan, inputs: { store }, policy }: Review): Files {
  const served = plan.revision.balancers.flatMap(({ key }) => store.balancers.get(key) ?? []);
  const references = served.flatMap((balancer) => referencesOf(draftBalancer(balancer, undefined, policy)));
  const files: Files = new Map();
  for (const reference of references.filter(({ kind }) => kind === 'Secret')) {
    for (const [name, content] of Object.entries(store.data(reference) ?? {}))
      files.set(join(reference.key, name), content);
  }
  return files;
}

function writeAll(folder: string, files: Files, mode: number): void {
  for (const [name, content] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode });
  }
}

export async function render(paths: string[], flags: Record<string, unknown>, env: Environment): Promise<void> {
  const options = resolveOptions(renderOptions, flags, env);
  const { out, secretsDir, nginx, nginxModules, bind } = options;
  const review = await Review.of(paths, options, options.class);
  const { config, files, refusals } = renderStandalone({
    revision: review.plan.revision,
    membersOf: offlineMembers(review.inputs.store, review.policy),
    tuning: tuningSchema.parse(options),
    capabilities:
      nginx === undefined ? undefined : parseCapabilities(await new NginxBinary(nginx).describe(), nginxModules),
    secretsFolder: secretsDir ?? (out === undefined ? DEFAULT_SECRETS_FOLDER : SECRETS),
    bind,
  });
  for (const { plan, fault } of refusals) review.report('Balancer', plan.key, fault);
  for (const { key } of review.plan.revision.balancers.filter(({ closed }) => closed)) {
    review.report(
      'Balancer',
      key,
      { path: [], message: 'refuses all clients in this config, for want of a Secret' },
      true,
    );
  }
  for (const finding of review.findings) console.error(formatFinding(finding));
  if (review.faultCount > 0) process.exitCode = 1;

  if (out === undefined) {
    if (files.size > 0) console.error('note: the config names files below files/; --out FOLDER writes those too');
    process.stdout.write(config);
    return;
  }
  writeAll(join(out, 'files'), files, 0o644);
  if (secretsDir === undefined) writeAll(join(out, SECRETS), secretFiles(review), 0o600);
  writeAll(out, new Map([['nginx.conf', config]]), 0o644);
}
