/** Which folders of the machine a Balancer may serve. */
import { dirname } from 'node:path';
import type { FieldPath } from '../../../api/fault.js';
import { listOf } from '../../../api/rules.js';
import { Unsupported } from '../../capabilities.js';
import type { Environment } from '../../context.js';
import { NAMESPACE_MARK } from '../../tuning.js';

function isAtOrBelow(path: string, folder: string): boolean {
  return `${path}/`.startsWith(`${folder}/`);
}

/**
 * The start of `folder` that the operator vouches for, and that alone may have symlinks. That of a root for each
 * namespace ends before the namespace's own folder. Throws if no root holds `folder`.
 */
export function trustedPartOf(folder: string, namespace: string, environment: Environment, field: FieldPath): string {
  const { tuning, layout } = environment;
  const roots = tuning.staticRoots.map((root) => root.replace(/\/$/, ''));
  const ownRoot = (root: string): string => root.replaceAll(NAMESPACE_MARK, namespace);
  const holding = roots.filter((root) => isAtOrBelow(folder, ownRoot(root)));
  const [root] = holding.sort((a, b) => b.length - a.length);
  if (root === undefined) {
    const fix = roots.length > 0 ? `use one at or below ${listOf(roots.map(ownRoot), 'or')}` : 'none is declared';
    throw new Unsupported(field, `${folder} is not within the operator's --static-roots; ${fix}`);
  }
  const state = dirname(layout.root);
  if (isAtOrBelow(folder, state) || isAtOrBelow(state, folder))
    throw new Unsupported(field, `${folder} overlaps Evenkeel's state folder, which holds keys; use another`);
  const [shared = ''] = root.split(`/${NAMESPACE_MARK}`);
  return shared || '/';
}
