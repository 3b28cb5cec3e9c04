import type { Kept } from '../api/editor.js';

/** A tool that will undo a change made here. */
export interface Manager {
  tool: 'Argo CD' | 'Flux' | 'Helm';
  /** Its own name for what the resource belongs to, such as "application shop". */
  owner?: string;
}

function managed(tool: Manager['tool'], what: string, name: string | undefined): Manager {
  return { tool, owner: name && `${what} ${name}` };
}

/** Helm comes last: Argo CD and Flux both install charts, and then it is they who undo a change. */
export function managerOf({ metadata: { labels = {}, annotations = {} }, writtenByArgo }: Kept): Manager | undefined {
  const application =
    annotations['argocd.argoproj.io/tracking-id']?.split(':')[0] ?? labels['argocd.argoproj.io/instance'];
  if (application !== undefined || writtenByArgo)
    return managed('Argo CD', 'application', application ?? labels['app.kubernetes.io/instance']);
  const [kustomization, helmRelease] = [
    labels['kustomize.toolkit.fluxcd.io/name'],
    labels['helm.toolkit.fluxcd.io/name'],
  ];
  if (helmRelease !== undefined) return managed('Flux', 'HelmRelease', helmRelease);
  if (kustomization !== undefined) return managed('Flux', 'Kustomization', kustomization);
  const release = annotations['meta.helm.sh/release-name'];
  if (release !== undefined || labels['app.kubernetes.io/managed-by'] === 'Helm')
    return managed('Helm', 'release', release);
  return undefined;
}

export function consequence({ tool }: Manager): string {
  return tool === 'Helm'
    ? 'The next upgrade or rollback may undo a change made here. Make lasting changes in the chart.'
    : 'The next sync may undo a change made here. Make lasting changes in Git.';
}
