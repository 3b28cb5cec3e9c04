import { type HealthCheck, kindsOf } from '../../api/settings/health-check.js';
import type { Pool } from '../../plan/model.js';
import { probeTcp, probeUdp } from './exchange.js';
import { probeGrpc } from './grpc.js';
import { probeHttp, timeHttp } from './http.js';
import type { Prober } from './probe.js';

/** The fields of the check decide, so a TCP pool can be checked over HTTP. Without any, the pool's protocol does. */
export function proberFor(pool: Pool, check: HealthCheck): Prober {
  const [kind = pool.transport === 'http' ? 'http' : 'exchange'] = kindsOf(check);
  if (kind === 'grpc') return probeGrpc;
  if (kind === 'http') return probeHttp;
  return pool.transport === 'udp' ? probeUdp : probeTcp;
}

/** What measures a member of a LeastTime pool that has no health check, if anything harmless does. */
export function timerFor(pool: Pool): Prober | undefined {
  return { http: timeHttp, tcp: probeTcp, udp: undefined }[pool.transport];
}
