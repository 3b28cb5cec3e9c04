import { join } from 'node:path';
import type { Block, Environment } from '../context.js';
import type { Layout } from '../layout.js';
import { literal, type Token } from '../quote.js';
import { template } from '../template.js';

interface LogsView {
  any: boolean;
  traffic: Token | false;
  text: Token | false;
  json: Token | false;
}

const render = {
  http: template<LogsView>(import.meta.url, 'http'),
  stream: template<LogsView>(import.meta.url, 'stream'),
};

/** Where nginx notes each finished request for the controller to count. `tallier.ts` reads the format. */
export function trafficLog(layout: Layout): string {
  return join(layout.root, 'traffic.log');
}

export function hasLogs({ managed, tuning }: Environment): boolean {
  return managed?.countsTraffic === true || tuning.accessLog !== 'off';
}

/** The logs that every server of a block inherits. */
export function renderLogs(environment: Environment, block: Block): Token {
  const { managed, tuning, layout } = environment;
  // With an empty name nginx writes to the stderr that it inherited, which need not be a file that it could open.
  const output = literal(managed ? '' : '/dev/stdout');
  return render[block]({
    any: hasLogs(environment),
    traffic: managed?.countsTraffic === true && literal(trafficLog(layout)),
    text: tuning.accessLog === 'text' && output,
    json: tuning.accessLog === 'json' && output,
  });
}
