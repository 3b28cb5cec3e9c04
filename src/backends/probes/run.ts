import { messageOf } from '../../api/fault.js';
import { toMilliseconds } from '../../api/units.js';
import type { Probe, Prober } from './probe.js';

/** `unknown` is for trouble on this side, which says nothing about the endpoint. */
export type Outcome = { result: 'pass'; milliseconds?: number } | { result: 'fail' | 'unknown'; reason: string };

const OWN_TROUBLE = new Set(['EMFILE', 'ENFILE', 'ENOBUFS', 'ENOMEM']);

/** The wording is fixed for each cause, so that status changes only when the cause does. */
const REASONS: Record<string, string> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'the connection was closed early',
  EPIPE: 'the connection was closed early',
  EHOSTUNREACH: 'no route to the host',
  ENETUNREACH: 'no route to the network',
  ENOENT: 'the socket does not exist',
};

/** A timer that fires this late shows that the controller was busy, and the reply may be waiting unread. */
const LATE_MS = 50;

function reasonOf(code: string): string {
  if (code.startsWith('HPE_')) return 'the response is not HTTP';
  if (/CERT|VERIFY|SSL|TLS/.test(code)) return `the TLS handshake failed (${code}); see backendTLS`;
  return REASONS[code] ?? `the probe failed (${code})`;
}

function failure(error: unknown): Outcome {
  const { code } = error as NodeJS.ErrnoException;
  if (typeof code !== 'string') return { result: 'fail', reason: messageOf(error) };
  return { result: OWN_TROUBLE.has(code) ? 'unknown' : 'fail', reason: reasonOf(code) };
}

export interface Running {
  outcome: Promise<Outcome>;
  cancel(): void;
}

/** Runs one probe within its timeout, and frees all that it holds. */
export function runProbe(prober: Prober, input: Omit<Probe, 'defer'>): Running {
  const cleanUps: (() => void)[] = [];
  const probe: Probe = { ...input, defer: (cleanUp) => (probe.ended ? cleanUp() : void cleanUps.push(cleanUp)) };
  let settle: (outcome: Outcome) => void;
  const outcome = new Promise<Outcome>((resolve) => (settle = resolve));
  const end = (result: Outcome): void => {
    probe.ended = true;
    clearTimeout(timer);
    settle(result);
    for (const cleanUp of cleanUps.splice(0).reverse()) cleanUp();
  };
  const timeout = toMilliseconds(probe.check.timeout);
  const start = performance.now();
  let extended = false;
  const timer = setTimeout(() => {
    if (probe.matching) timer.refresh();
    else if (!extended && performance.now() - start > timeout + LATE_MS) {
      extended = true;
      timer.refresh();
    } else if (probe.onTimeout === 'pass') end({ result: 'pass' });
    else end(failure(probe.onTimeout ?? new Error(`no reply within ${probe.check.timeout}`)));
  }, timeout);
  prober(probe).then(
    () => end({ result: 'pass', milliseconds: performance.now() - start }),
    (error: unknown) => end(failure(error)),
  );
  return { outcome, cancel: () => end({ result: 'unknown', reason: 'cancelled' }) };
}
