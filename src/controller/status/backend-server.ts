import { fails, type Finding, holds } from '../../api/conditions.js';
import type { BackendServerStatus } from '../../api/status.js';
import type { ServerReport } from '../../backends/reports.js';
import type { ServerVerdict } from '../../plan/servers.js';
import type { Unstamped } from './balancer.js';
import { type Facts, failsWith, firstFailure, stalled } from './facts.js';

function accepted({ invalid, spec }: ServerVerdict): Finding {
  if (!invalid) return holds('Accepted', 'Accepted', 'The spec is valid');
  return failsWith('Accepted', invalid, spec ? '. The last good version keeps serving' : '');
}

function resolvedRefs(
  { balancer }: ServerVerdict,
  facts: Facts | undefined,
  report: ServerReport | undefined,
): Finding {
  if (balancer === undefined) return fails('ResolvedRefs', 'BalancerNotFound', 'spec.balancerRef.name: is required');
  if (!facts) {
    return fails(
      'ResolvedRefs',
      'BalancerNotFound',
      `spec.balancerRef.name: Balancer ${balancer} does not exist; create it or name another`,
    );
  }
  if (report?.unresolved)
    return failsWith('ResolvedRefs', { reason: report.unresolved.reason, faults: [report.unresolved.fault] });
  return holds('ResolvedRefs', 'ResolvedRefs', 'All references are resolved');
}

function health({ endpoints, lastProbeFailure }: ServerReport): Finding | undefined {
  const any = (state: string): boolean => endpoints.some((endpoint) => endpoint.state === state);
  if (any('Ready') || endpoints.some(({ weight }) => weight > 0)) return undefined;
  if (any('Unhealthy')) {
    const cause = lastProbeFailure ? `: ${lastProbeFailure.endpoint}: ${lastProbeFailure.message}` : '';
    return fails('Ready', 'Unhealthy', `No endpoint passes the health check${cause}`);
  }
  if (any('Checking')) return fails('Ready', 'Checking', 'Waiting for the first health check to pass');
  return fails(
    'Ready',
    'NoEndpoints',
    endpoints.length > 0 ? "spec.service: none of the Service's pods is ready" : 'It has no endpoints',
  );
}

/** A BackendServer that was taken out on purpose is as its spec wants it, so a GitOps sync does not wait for it. */
function serving(
  { spec, balancer }: ServerVerdict,
  facts: Facts | undefined,
  report: ServerReport | undefined,
): Finding {
  if (!spec || !facts?.plan || !report)
    return fails('Ready', 'BalancerNotServing', `Balancer ${balancer} is not serving; see its status`);
  if (facts.waitingFor !== undefined) return fails('Ready', 'Pending', `Waiting for ${facts.waitingFor}`);
  if (spec.availability === 'Unavailable')
    return holds('Ready', 'Unavailable', 'Gets no traffic, as spec.availability asks');
  if (spec.availability === 'Draining')
    return holds('Ready', 'Draining', 'Gets no new sessions, as spec.availability asks');
  if (facts.reports.get(spec.pool)?.arriving.has(report.key))
    return fails('Ready', 'Pending', 'Waiting for nginx to ask for its first member');
  const routed = facts.plan.routes.some(({ pool }) => pool === spec.pool);
  const role = spec.availability === 'Backup' ? 'A backup' : 'A member';
  const note = routed ? '' : `, which no route of Balancer ${balancer} names`;
  return health(report) ?? holds('Ready', 'Ready', `${role} of pool ${spec.pool}${note}`);
}

/** `facts` is undefined when its Balancer does not exist, and `report` when that is not served. */
export function backendServerStatus(
  verdict: ServerVerdict,
  facts: Facts | undefined,
  report: ServerReport | undefined,
): Unstamped<BackendServerStatus> {
  const acceptance = accepted(verdict);
  const steps = [acceptance, resolvedRefs(verdict, facts, report)];
  const findings = [...steps, firstFailure(steps) ?? serving(verdict, facts, report), ...stalled(acceptance)];
  if (!report) return { findings };
  const { endpoints, lastProbeFailure } = report;
  return {
    findings,
    endpoints: { ready: endpoints.filter(({ state }) => state === 'Ready').length, total: endpoints.length },
    ...(lastProbeFailure && { lastProbeFailure }),
  };
}
