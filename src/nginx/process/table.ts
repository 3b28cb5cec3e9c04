/** Finds nginx's processes: through /proc on Linux, and through ps elsewhere. */
import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync } from 'node:fs';
import type { Layout } from '../layout.js';
import { execute } from './binary.js';

export interface ProcessRow {
  pid: number;
  parent: number;
  group: number;
  title: string;
}

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function rowFromProc(pid: number): ProcessRow | undefined {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [state, parent, group] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const title = readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ');
  return state === 'Z' ? undefined : { pid, parent: Number(parent), group: Number(group), title };
}

export async function rowsFromPs(pid?: number): Promise<ProcessRow[]> {
  const columns = ['pid', 'ppid', 'pgid', 'state', 'args'].flatMap((column) => ['-o', `${column}=`]);
  const { output } = await execute('ps', ['-ww', ...columns, ...(pid === undefined ? ['-A'] : ['-p', `${pid}`])]);
  return [...output.matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm)].map(([, id, parent, group, title = '']) => ({
    pid: Number(id),
    parent: Number(parent),
    group: Number(group),
    title,
  }));
}

/** The living processes, or just the one with this id. */
export async function processes(pid?: number): Promise<ProcessRow[]> {
  if (!existsSync('/proc/self/stat')) return rowsFromPs(pid);
  const ids = pid === undefined ? readdirSync('/proc').map(Number).filter(Number.isInteger) : [pid];
  return ids.flatMap((id) => attempt(() => rowFromProc(id)) ?? []);
}

export async function countChildren(pid: number): Promise<number> {
  const listed = attempt(() => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
  return listed?.split(' ').filter(Boolean).length ?? (await processes()).filter(({ parent }) => parent === pid).length;
}

export function recordedPid(layout: Layout): number | undefined {
  const pid = Number(attempt(() => readFileSync(layout.pid, 'utf8')));
  return Number.isInteger(pid) && pid > 1 ? pid : undefined;
}

/** Undefined where the system does not tell. */
function worksInRoot(pid: number, layout: Layout): boolean | undefined {
  return attempt(() => readlinkSync(`/proc/${pid}/cwd`) === realpathSync(layout.root));
}

/** The master that serves this layout. An old pid file may name any process at all, another nginx included. */
export async function findMaster(layout: Layout, pid = recordedPid(layout)): Promise<number | undefined> {
  const [row] = pid === undefined ? [] : await processes(pid);
  if (!row) return undefined;
  if (row.title.includes('nginx: master process') && row.title.includes(` -c ${layout.config} `)) return pid;
  // A master that was started through the dynamic loader shows no title.
  const mapped = attempt(() => readFileSync(`/proc/${row.pid}/maps`, 'utf8')) ?? '';
  return worksInRoot(row.pid, layout) && /\/nginx[^/\n]*$/m.test(mapped) ? pid : undefined;
}

/** The workers that a dead master left behind. They are still in the process group that it led. */
export async function findOrphans(layout: Layout): Promise<ProcessRow[]> {
  const rows = await processes();
  const living = new Set(rows.map(({ pid }) => pid));
  const leaderless = rows.filter(({ group, title }) => !living.has(group) && /nginx: (worker|cache)/.test(title));
  return leaderless.filter(({ pid, group }) => worksInRoot(pid, layout) ?? group === recordedPid(layout));
}

/** Does nothing if the process has gone. A negative id stands for a group. */
export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}
