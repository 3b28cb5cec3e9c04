import { findCondition } from '../../api/conditions.js';
import type { Resource } from '../../api/resources.js';
import type { ResourceEvent } from '../../sources/source.js';

/** States that pass by themselves within moments are not worth an Event. */
const PASSING = new Set(['Pending', 'Checking']);

function readiness(before: Resource, after: Resource): ResourceEvent | undefined {
  const [was, is] = [before, after].map(({ status }) => findCondition(status?.conditions, 'Ready'));
  if (!is || PASSING.has(is.reason)) return undefined;
  if (was?.reason === is.reason && was.observedGeneration === is.observedGeneration) return undefined;
  return { type: is.status === 'True' ? 'Normal' : 'Warning', reason: is.reason, message: is.message };
}

function probeFailure(before: Resource, after: Resource): ResourceEvent | undefined {
  if (before.kind !== 'BackendServer' || after.kind !== 'BackendServer') return undefined;
  const [was, is] = [before.status?.lastProbeFailure, after.status?.lastProbeFailure];
  if (!is || was?.time === is.time) return undefined;
  return { type: 'Warning', reason: 'ProbeFailed', message: `${is.endpoint}: ${is.message}` };
}

function renewal(before: Resource, after: Resource): ResourceEvent | undefined {
  if (before.kind !== 'Balancer' || after.kind !== 'Balancer') return undefined;
  const [was, is] = [before.status?.certificate, after.status?.certificate];
  if (!was || !is || was.fingerprint === is.fingerprint) return undefined;
  return {
    type: 'Normal',
    reason: 'CertificateChanged',
    message: `Serving a certificate that expires at ${is.notAfter}`,
  };
}

/** What is worth telling about a change of status. */
export function eventsBetween(before: Resource, after: Resource): ResourceEvent[] {
  return [readiness, probeFailure, renewal].flatMap((compare) => compare(before, after) ?? []);
}
