import type { Condition } from './status.js';

/** A condition before it is given a generation and a time. */
export type Finding = Pick<Condition, 'type' | 'status' | 'reason' | 'message'>;

const MAX_MESSAGE_LENGTH = 2048;

export function holds(type: string, reason: string, message: string): Finding {
  return { type, status: 'True', reason, message };
}

export function fails(type: string, reason: string, message: string): Finding {
  return { type, status: 'False', reason, message };
}

export function findCondition(conditions: readonly Condition[] | undefined, type: string): Condition | undefined {
  return conditions?.find((condition) => condition.type === type);
}

/** Kubernetes keeps times to the second. */
export function timestamp(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z');
}

/** Keeps `lastTransitionTime` wherever the status is as before, so that the same findings give the same bytes. */
export function stamp(
  findings: readonly Finding[],
  previous: readonly Condition[] | undefined,
  observedGeneration: number,
  now: Date,
): Condition[] {
  return findings.map((finding) => {
    const before = findCondition(previous, finding.type);
    const { message } = finding;
    return {
      ...finding,
      message: Buffer.from(
        message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message,
      ).toString(),
      observedGeneration,
      lastTransitionTime: before?.status === finding.status ? before.lastTransitionTime : timestamp(now),
    };
  });
}
