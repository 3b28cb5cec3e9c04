import type { Refusal } from '../../plan/model.js';
import { type Config, sectionAt } from '../config/assemble.js';
import type { Section } from '../config/section.js';
import { missingModuleFault } from '../stream/module.js';

export interface Tester {
  assemble(sections: readonly Section[]): Config;
  /** nginx's complaint, if it has one. */
  test(config: Config): Promise<string | undefined>;
}

function fatalLine(complaint: string): string {
  return /\[emerg\] (?:\d+#\d+: )?(.*)/.exec(complaint)?.[1] ?? complaint.trim().split('\n')[0] ?? '';
}

/** nginx's reason without our own paths, which differ between revisions and mean nothing to a user. */
export function reasonIn(complaint: string): string {
  return fatalLine(complaint)
    .replace(/ in \S+\.conf:\d+$/, '')
    .replace(/"[^"]*\/[0-9a-f]{24}\.([\w.]+)"/g, '"$1"');
}

export function refuse({ plan }: Section, complaint: string): Refusal {
  // No Balancer is set aside for good because the machine was short of space or descriptors for a moment.
  if (/\((24|28|122): /.test(fatalLine(complaint))) throw new Error(`nginx failed: ${reasonIn(complaint)}`);
  const missing = missingModuleFault(complaint);
  if (missing) return { plan, reason: 'UnsupportedByNginx', fault: missing };
  return {
    plan,
    reason: 'RefusedByNginx',
    fault: { path: ['spec'], message: `nginx refused it: ${reasonIn(complaint)}` },
  };
}

/** The section that a complaint points at, by its line or by a name that only it has. */
export function suspectOf(config: Config, complaint: string): Section | undefined {
  const fatal = fatalLine(complaint);
  const line = /\.conf:(\d+)$/.exec(fatal)?.[1];
  if (line !== undefined) return sectionAt(config, Number(line));
  return config.sections.find(({ plan }) => fatal.includes(plan.id));
}

async function search(sections: readonly Section[], tester: Tester): Promise<Refusal[]> {
  const config = tester.assemble(sections);
  const complaint = await tester.test(config);
  if (complaint === undefined) return [];
  const suspect = suspectOf(config, complaint);
  if (suspect)
    return [
      refuse(suspect, complaint),
      ...(await search(
        sections.filter((other) => other !== suspect),
        tester,
      )),
    ];
  const [first] = sections;
  if (!first) throw new Error(`nginx refuses even an empty config: ${fatalLine(complaint)}`);
  // Nobody is blamed for a fault that is there without them.
  if (sections.length === 1) return [...(await search([], tester)), refuse(first, complaint)];
  const half = Math.ceil(sections.length / 2);
  return [...(await search(sections.slice(0, half), tester)), ...(await search(sections.slice(half), tester))];
}

/** Tests sections with nginx and finds each one that it refuses: by nginx's message, or else by bisection. */
export function findRefused(sections: readonly Section[], tester: Tester): Promise<Refusal[]> {
  return sections.length === 0 ? Promise.resolve([]) : search(sections, tester);
}
