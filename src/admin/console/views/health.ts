/** Pure: sums a resource's status and recent traffic up as one word, and says why. */
import { findCondition } from '../../../api/conditions.js';
import type { BackendServer, Balancer, Resource } from '../../../api/resources.js';
import type { CertificateSummary } from '../../../api/status.js';
import { textAt } from '../../../api/written.js';
import { isObserved } from '../../operations.js';
import type { Activity, MemberView } from '../../overview.js';
import type { Tone } from './html.js';
import { relative } from './words.js';

export interface Health {
  tone: Tone;
  label: string;
  why?: string;
}

/** The share of failed requests from which a backend stands out. */
const NOTABLE_ERRORS = 0.05;
const EXPIRY_WARNING_MS = 14 * 86_400_000;
const SEVERITY: Record<Tone, number> = { bad: 0, warn: 1, good: 2, idle: 2 };

const PENDING: Health = { tone: 'idle', label: 'Applying' };

export function needsAttention({ tone }: Health): boolean {
  return tone === 'bad' || tone === 'warn';
}

export function worstFirst(a: { health: Health }, b: { health: Health }): number {
  return SEVERITY[a.health.tone] - SEVERITY[b.health.tone];
}

/** Without a health check, failed requests are the only sign of a dead backend. */
function fromTraffic(recent: Activity | undefined): Health | undefined {
  if (!recent || recent.errors === 0 || recent.errors < recent.requests * NOTABLE_ERRORS) return undefined;
  const why = `${recent.errors} of ${recent.requests} requests failed in the last minute`;
  return recent.errors === recent.requests
    ? { tone: 'bad', label: 'Failing', why }
    : { tone: 'warn', label: 'Errors', why };
}

function fromProbe(
  { message, time }: NonNullable<MemberView['lastProbeFailure']>,
  subject = 'its health check',
): string {
  return `${subject} began to fail ${relative(time)}: ${message}`;
}

function needingFix({ status }: Resource): string | undefined {
  const steps = ['Accepted', 'ResolvedRefs'].map((type) => findCondition(status?.conditions, type));
  return steps.find((step) => step?.status === 'False')?.message;
}

export function memberHealth({ state, lastProbeFailure, lastMinute }: MemberView): Health {
  if (state === 'Unhealthy')
    return { tone: 'bad', label: 'Failing', why: lastProbeFailure && fromProbe(lastProbeFailure) };
  if (state !== 'Ready') return { tone: 'idle', label: state === 'Checking' ? 'Checking' : 'Not ready' };
  return fromTraffic(lastMinute) ?? { tone: 'good', label: 'Up' };
}

export function serverHealth(server: BackendServer, recent?: Activity): Health {
  const { conditions, endpoints, lastProbeFailure: probe } = server.status ?? {};
  const ready = findCondition(conditions, 'Ready');
  const availability = textAt(server.spec, 'availability') ?? 'Available';
  if (!ready || !isObserved(server) || ready.reason === 'Pending') return PENDING;
  const fix = needingFix(server);
  if (fix) return { tone: 'bad', label: 'Needs a fix', why: fix };
  if (availability === 'Unavailable' || availability === 'Draining') return { tone: 'idle', label: availability };
  if (ready.reason === 'Checking') return { tone: 'idle', label: 'Checking', why: ready.message };
  if (ready.reason === 'BalancerNotServing') return { tone: 'idle', label: 'Unused', why: ready.message };
  const probed =
    probe && fromProbe(probe, endpoints?.total === 1 ? undefined : `the health check of ${probe.endpoint}`);
  if (ready.status !== 'True')
    return { tone: 'bad', label: 'Failing', why: (ready.reason === 'Unhealthy' && probed) || ready.message };
  if (endpoints && endpoints.ready < endpoints.total) {
    const why = `${endpoints.ready} of ${endpoints.total} members are up${probed ? `; ${probed}` : ''}`;
    return { tone: 'warn', label: 'Degraded', why };
  }
  return fromTraffic(recent) ?? { tone: 'good', label: availability === 'Backup' ? 'Backup' : 'Up' };
}

export function certificateHealth({ notAfter }: CertificateSummary): Health {
  const left = Date.parse(notAfter) - Date.now();
  if (left < 0) return { tone: 'bad', label: 'Expired', why: `The certificate expired ${relative(notAfter)}` };
  if (left > EXPIRY_WARNING_MS) return { tone: 'good', label: 'Current' };
  return { tone: 'warn', label: 'Expiring', why: `The certificate expires ${relative(notAfter)}` };
}

/** `servers` are those that the user may see. */
export function balancerHealth(balancer: Balancer, servers: readonly { name: string; health: Health }[]): Health {
  const { conditions, members, certificate } = balancer.status ?? {};
  const ready = findCondition(conditions, 'Ready');
  if (!ready || !isObserved(balancer)) return PENDING;
  if (ready.reason === 'Pending') return { ...PENDING, why: ready.message };
  const [worst, ...others] = servers.filter(({ health }) => needsAttention(health)).sort(worstFirst);
  const blame = worst && `${worst.name}${others.length > 0 ? ` (and ${others.length} more)` : ''}: ${worst.health.why}`;
  if (ready.reason === 'NoReadyMembers') {
    if (!worst && members?.total === 0)
      return { tone: 'warn', label: 'No servers', why: 'Add a server: until then its traffic is refused' };
    return { tone: 'bad', label: members?.ready ? 'Partly down' : 'Down', why: blame ?? ready.message };
  }
  if (ready.status !== 'True') return { tone: 'bad', label: 'Needs a fix', why: ready.message };
  const expiry = certificate && certificateHealth(certificate);
  if (expiry?.tone === 'bad') return expiry;
  if (blame) return { tone: 'warn', label: 'Degraded', why: blame };
  return expiry?.tone === 'warn' ? expiry : { tone: 'good', label: 'Healthy' };
}
