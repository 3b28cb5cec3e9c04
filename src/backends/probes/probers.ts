import { type HealthCheck, kindsOf } from '../../api/settings/health-check.js';
import type { PoolSettings } from '../../api/settings/pool.js';
import type { Pool } from '../../plan/model.js';
import { probeTcp, probeUdp } from './exchange.js';
import { probeFastCgi } from './fastcgi.js';
import { probeGrpc } from './grpc.js';
import { probeHttp, timeHttp } from './http.js';
import { probeMemcached } from './memcached.js';
import type { Prober } from './probe.js';
import { probeScgi } from './scgi.js';
import { probeUwsgi } from './uwsgi.js';

interface Probers {
  /** For a check that sets the fields of no kind. */
  plain: Prober;
  /** For one that sets path, headers or match. */
  http: Prober;
  /** For the members of a LeastTime pool that has no check. It must be harmless to any backend. */
  timer?: Prober;
}

const HTTP: Probers = { plain: probeHttp, http: probeHttp, timer: timeHttp };
const GRPC: Probers = { plain: probeGrpc, http: probeHttp, timer: probeTcp };

const PROBERS: Record<NonNullable<PoolSettings['backendProtocol']> | 'tcp' | 'udp', Probers> = {
  HTTP,
  HTTPS: HTTP,
  GRPC,
  GRPCS: GRPC,
  FastCGI: { plain: probeFastCgi, http: probeFastCgi, timer: probeTcp },
  UWSGI: { plain: probeUwsgi, http: probeUwsgi, timer: probeTcp },
  SCGI: { plain: probeScgi, http: probeScgi, timer: probeTcp },
  Memcached: { plain: probeMemcached, http: probeHttp, timer: probeMemcached },
  tcp: { plain: probeTcp, http: probeHttp, timer: probeTcp },
  udp: { plain: probeUdp, http: probeHttp },
};

function probersOf({ transport, settings: { backendProtocol = 'HTTP' } }: Pool): Probers {
  return PROBERS[transport === 'http' ? backendProtocol : transport];
}

/** The fields of the check decide, so a TCP pool can be checked over HTTP. Without any, the pool's protocol does. */
export function proberFor(pool: Pool, check: HealthCheck): Prober {
  const [kind = 'plain'] = kindsOf(check);
  if (kind === 'grpc') return probeGrpc;
  if (kind === 'exchange') return pool.transport === 'udp' ? probeUdp : probeTcp;
  return probersOf(pool)[kind];
}

export function timerFor(pool: Pool): Prober | undefined {
  return probersOf(pool).timer;
}
