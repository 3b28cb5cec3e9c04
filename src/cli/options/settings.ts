/** How each field of an options schema is written as a flag, a variable and a key of the config file. */
import { type Command, Option } from 'commander';
import type { z } from 'zod';
import { type Outline, outlineOf } from '../../api/outline.js';
import { listOf } from '../../api/rules.js';

export interface Setting {
  /** The field of the schema. */
  name: string;
  /** Without the dashes. It is also the key in the config file. */
  flag: string;
  variable: string;
  /** The type of the value or, for a list, of its items. */
  type: 'string' | 'number' | 'boolean';
  list: boolean;
  /** A relative path in the config file starts from that file. */
  path: boolean;
  choices?: string[];
  default?: unknown;
  description: string;
}

function typeOf({ type, anyOf }: Outline): Setting['type'] {
  if (type === 'boolean') return 'boolean';
  return [type, ...(anyOf ?? []).map((choice) => choice.type)].some((name) => name === 'integer' || name === 'number')
    ? 'number'
    : 'string';
}

export function kebab(name: string): string {
  return name
    .replace(/([a-z0-9])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}

export function settingsOf(schema: z.ZodObject): Setting[] {
  return Object.entries(outlineOf(schema).properties ?? {}).map(([name, outline]) => {
    const flag = kebab(name);
    const item = outline.items ?? outline;
    return {
      name,
      flag,
      variable: `EVENKEEL_${flag.replaceAll('-', '_').toUpperCase()}`,
      type: typeOf(item),
      list: outline.type === 'array',
      path: 'x-evenkeel-path' in outline,
      choices: item.enum?.map(String),
      default: Array.isArray(outline.default) && outline.default.length === 0 ? undefined : outline.default,
      description: outline.description ?? '',
    };
  });
}

function optionsFor({ flag, type, list, path, choices, default: usual, description }: Setting): Option[] {
  const shown = typeof usual === 'string' ? usual : JSON.stringify(usual);
  const help = `${description}${choices ? ` One of ${listOf(choices, 'or')}.` : ''}${list ? ' Repeat it, or use commas.' : ''}${usual === undefined ? '' : ` (default: ${shown})`}`;
  if (type === 'boolean') {
    const off = new Option(`--no-${flag}`, `The opposite of --${flag}.`);
    return [new Option(`--${flag} [bool]`, help), off.hideHelp(usual === false)];
  }
  const option = new Option(`--${flag} <${path ? 'path' : type === 'number' ? 'number' : 'value'}>`, help);
  return [list ? option.argParser((value, before?: string) => (before ? `${before},${value}` : value)) : option];
}

/** Gives `command` a flag for each field of `schema`, and --config. `resolveOptions` reads them. */
export function addSettings(command: Command, schema: z.ZodObject): Command {
  command.option(
    '--config <file>',
    'Read options from this TOML file. Flags beat EVENKEEL_* variables, which beat it.',
  );
  for (const option of settingsOf(schema).flatMap(optionsFor)) command.addOption(option);
  return command;
}
