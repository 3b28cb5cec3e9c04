import { fails, type Finding, holds } from '../../api/conditions.js';
import type { BalancerStatus, Counts } from '../../api/status.js';
import type { PoolReport } from '../../backends/reports.js';
import { findMaterial } from '../../plan/materials.js';
import type { BalancerPlan, Problem } from '../../plan/model.js';
import { type Facts, failsWith, firstFailure, stalled } from './facts.js';

export type Unstamped<Status> = Omit<Status, 'conditions' | 'observedGeneration'> & { findings: Finding[] };

function isOlder({ plan, verdict }: Facts): boolean {
  return plan !== undefined && plan.metadata.generation !== verdict.resource.metadata.generation;
}

/** What clients get while the present version is not served. */
function meanwhile(facts: Facts): string {
  const { plan } = facts;
  if (plan?.closed) return '. Clients are refused meanwhile';
  if (plan && facts.obstacle && !isOlder(facts)) return '. The previous certificate keeps serving';
  return plan && isOlder(facts) ? `. The last good version (generation ${plan.metadata.generation}) keeps serving` : '';
}

function specProblem({ verdict, obstacle }: Facts): Problem | undefined {
  return verdict.invalid ?? (obstacle?.reason === 'PortUnavailable' ? undefined : obstacle);
}

function accepted(facts: Facts): Finding {
  const problem = specProblem(facts);
  if (!problem) return holds('Accepted', 'Accepted', 'The spec is valid');
  const unreadable = problem.reason === 'Unreadable' && facts.plan && !facts.plan.closed;
  return failsWith('Accepted', problem, unreadable ? '. What the file last held keeps serving' : meanwhile(facts));
}

function resolvedRefs(facts: Facts): Finding {
  const { unresolved, plans } = facts.verdict;
  if (unresolved) return failsWith('ResolvedRefs', unresolved, meanwhile(facts));
  if (plans.length === 0)
    return {
      type: 'ResolvedRefs',
      status: 'Unknown',
      reason: 'InvalidSpec',
      message: 'Not checked until the spec is valid',
    };
  return holds('ResolvedRefs', 'ResolvedRefs', 'All references are resolved');
}

function programmed(facts: Facts): Finding {
  const { plan, verdict, obstacle, waitingFor } = facts;
  if (!plan || plan.closed || isOlder(facts)) {
    const problem = verdict.invalid ?? obstacle ?? verdict.unresolved ?? { reason: 'Pending', faults: [] };
    return failsWith('Programmed', problem, meanwhile(facts));
  }
  if (waitingFor !== undefined) return fails('Programmed', 'Pending', `Waiting for ${waitingFor}`);
  return holds('Programmed', 'Programmed', 'nginx serves this version');
}

function whyEmpty(name: string, plan: BalancerPlan, report: PoolReport | undefined): string {
  const servers = report?.servers ?? [];
  if (servers.length === 0) {
    const pool = name === 'default' ? '' : ` and spec.pool "${name}"`;
    return `Pool ${name} has no BackendServer; create one with spec.balancerRef.name "${plan.metadata.name}"${pool}`;
  }
  const names = servers
    .slice(0, 3)
    .map(({ key }) => key.split('/')[1])
    .join(', ');
  return `No member of pool ${name} can take traffic; see the status of BackendServer ${names}${servers.length > 3 ? ' and others' : ''}`;
}

function serving({ plan, reports }: Facts): Finding {
  const empty = plan?.requiredPools.filter((name) => !reports.get(name)?.serving) ?? [];
  if (!plan || empty.length === 0) return holds('Ready', 'Ready', 'Serving');
  return fails('Ready', 'NoReadyMembers', empty.map((name) => whyEmpty(name, plan, reports.get(name))).join('; '));
}

function countMembers(reports: Iterable<PoolReport>): Counts {
  const endpoints = [...reports].flatMap(({ servers }) => servers.flatMap((server) => server.endpoints));
  return { ready: endpoints.filter(({ weight }) => weight > 0).length, total: endpoints.length };
}

export function balancerStatus(facts: Facts): Unstamped<BalancerStatus> {
  const { plan, addresses, findings: observed = [] } = facts;
  const acceptance = accepted(facts);
  const steps = [acceptance, resolvedRefs(facts), programmed(facts)];
  const findings = [...steps, firstFailure(steps) ?? serving(facts), ...stalled(acceptance), ...observed];
  if (!plan) return { findings };
  const certificate = plan.spec.tls && findMaterial(plan.materials, 'certificate', plan.spec.tls.secretName)?.summary;
  return {
    findings,
    protocol: plan.spec.protocol,
    port: plan.port,
    members: countMembers(facts.reports.values()),
    ...(addresses?.length ? { addresses } : {}),
    ...(certificate && { certificate }),
  };
}
