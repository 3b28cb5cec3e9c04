import type { Logger } from 'pino';
import type { Editor, KeyPair, SignIn } from '../api/editor.js';
import type { CertificateSummary } from '../api/status.js';
import type { Controller } from '../controller/controller.js';
import type { Purging } from '../controller/purge/purger.js';

/** Readers that belong to other layers. Each throws a Rejection whose message quotes nothing of its input. */
export interface Readers {
  /** The values of the documents in YAML text, as kubectl reads them. */
  yaml(text: string): unknown[];
  certificate(chain: string): CertificateSummary;
  keyPair(chain: string, key: string): KeyPair & { summary: CertificateSummary };
}

export interface AdminParts {
  controller: Controller;
  log: Logger;
  signIn: SignIn;
  /** What users present to get in. */
  credential: 'none' | 'token' | 'kubernetes';
  /** The names that requests may be for, beside localhost and IP addresses. Undefined for any. */
  hosts: readonly string[] | undefined;
  className: string;
  /** When false, every figure about traffic is zero. */
  countsTraffic: boolean;
  /** Empty for all. */
  namespaces: readonly string[];
  /** Whether the resources have been read. Until then, an absent one may only be late. */
  started(): boolean;
  /** Those of the source that belong to no resource, such as a file that has never been readable. */
  problems(): string[];
  readers: Readers;
  purging: Purging;
}

/** A request on behalf of somebody who has got in. */
export interface Visit extends AdminParts {
  editor: Editor;
}
