import type { HealthCheck } from '../../api/settings/health-check.js';
import type { Pool } from '../../plan/model.js';
import type { Place } from '../discovery.js';
import type { Matcher } from './matcher.js';
import type { TlsContexts } from './tls.js';

/** The most of a reply that is read and matched. */
export const MAX_REPLY_BYTES = 65_536;

/** One probe of one endpoint. */
export interface Probe {
  pool: Pool;
  check: HealthCheck;
  /** With the check's own port applied, and allowed by the policy. */
  place: Place;
  /** Whether that is the port that gets the traffic. */
  onOwnPort: boolean;
  matcher: Matcher;
  contexts: TlsContexts;
  /** Has `cleanUp` run when the probe ends, in time or not. */
  defer(cleanUp: () => void): void;
  /** Set by a prober that knows what it means if nothing more happens until the timeout. */
  onTimeout?: 'pass' | Error;
  /** While a reply waits to be matched, which is no fault of the endpoint's, the timeout is put off. */
  matching?: boolean;
  ended?: boolean;
}

/**
 * Resolves if the endpoint is healthy, and otherwise rejects with the reason. The caller enforces the timeout.
 * The reason goes into status, so it must quote nothing that the endpoint sent and no header of the request.
 */
export type Prober = (probe: Probe) => Promise<void>;
