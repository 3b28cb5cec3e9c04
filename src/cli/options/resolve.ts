import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { parse as parseToml, TomlError } from 'smol-toml';
import type { z } from 'zod';
import { show } from '../../api/fault.js';
import { nearest, parse } from '../../api/parse.js';
import { formatProblem, problemOf } from '../../sources/folder/problem.js';
import { decodeText } from '../../sources/folder/text.js';
import { optionsSchema } from './options.js';
import { kebab, type Setting, settingsOf } from './settings.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Values by field, each with the way that the user wrote its name. */
type Layer = Map<string, { value: unknown; origin: string }>;

const TOKEN_SETTINGS = ['token', 'tokenFile'];

const BOOLEANS = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

/** Text that is not of the right type stays text, for the schema to refuse. */
function fromText(setting: Setting, text: string): unknown {
  const convert = (item: string): unknown => {
    if (setting.type === 'boolean') return BOOLEANS.get(item.toLowerCase()) ?? item;
    return setting.type === 'number' && /^-?\d+(\.\d+)?$/.test(item) ? Number(item) : item;
  };
  if (!setting.list) return convert(text);
  return text.split(',').flatMap((item) => (item.trim() === '' ? [] : [convert(item.trim())]));
}

function fromFlags(settings: readonly Setting[], flags: Record<string, unknown>): Layer {
  const given = new Map(Object.entries(flags).map(([name, value]) => [kebab(name), value]));
  const layer: Layer = new Map();
  for (const setting of settings) {
    const written = given.get(setting.flag);
    const value = typeof written === 'string' ? fromText(setting, written) : written;
    if (value !== undefined) layer.set(setting.name, { value, origin: `--${setting.flag}` });
  }
  return layer;
}

/** Kubernetes sets NAME_PORT=tcp://…, NAME_SERVICE_HOST and more for each Service, and ours are named evenkeel…. */
function isInjected(variable: string, env: Environment): boolean {
  const service = /^(.+?)_(SERVICE_HOST|SERVICE_PORT(_.+)?|PORT(_\d+_.+)?)$/.exec(variable)?.[1];
  return service !== undefined && /^(tcp|udp|sctp):\/\//.test(env[`${service}_PORT`] ?? '');
}

function fromEnvironment(settings: readonly Setting[], env: Environment): Layer {
  const layer: Layer = new Map();
  for (const setting of settings) {
    const text = env[setting.variable];
    if (!text || isInjected(setting.variable, env)) continue;
    layer.set(setting.name, { value: fromText(setting, text), origin: setting.variable });
  }
  return layer;
}

/** Variables that look like a slip of the pen. They are not refused, since other programs share the environment. */
export function misspeltVariables(env: Environment): string[] {
  const known = ['EVENKEEL_CONFIG', ...settingsOf(optionsSchema).map(({ variable }) => variable)];
  return Object.keys(env).flatMap((name) => {
    if (!name.startsWith('EVENKEEL_') || known.includes(name) || isInjected(name, env)) return [];
    const meant = nearest(name, known) ?? '';
    return distance(name, meant) <= 2 ? [`${name} is not an option and is ignored; did you mean ${meant}?`] : [];
  });
}

function readToml(file: string): Record<string, unknown> {
  try {
    return parseToml(decodeText(readFileSync(file)));
  } catch (error) {
    // The rest of the parser's message quotes the file, which may hold a token.
    const problem =
      error instanceof TomlError ? { line: error.line, message: error.message.split('\n')[0] ?? '' } : problemOf(error);
    throw new Error(formatProblem(file, problem));
  }
}

/** One file serves every command, so each accepts the keys of `run` and takes those that it has a use for. */
function fromFile(settings: readonly Setting[], file: string): Layer {
  const known = [...settings, ...settingsOf(optionsSchema)].map(({ flag }) => flag);
  const layer: Layer = new Map();
  for (const [key, written] of Object.entries(readToml(file))) {
    if (!known.includes(kebab(key))) {
      throw new Error(`${file}: ${show(key)} is not an option; did you mean "${nearest(kebab(key), known)}"?`);
    }
    const setting = settings.find(({ flag }) => flag === kebab(key));
    if (!setting) continue;
    if (layer.has(setting.name)) throw new Error(`${file}: ${setting.flag} is set twice; remove one`);
    const anchor = (item: unknown): unknown => {
      const program = setting.name === 'nginx' && !String(item).includes('/');
      return setting.path && typeof item === 'string' && item !== '' && !program ? resolve(dirname(file), item) : item;
    };
    const value = setting.list ? [written].flat().map(anchor) : anchor(written);
    layer.set(setting.name, { value, origin: `${file}: ${key}` });
  }
  return layer;
}

/** Later layers win. The two ways to give the token count as one option, or a replaced token would stay valid. */
function merged(layers: readonly Layer[]): Layer {
  const given: Layer = new Map();
  for (const layer of layers) {
    if (TOKEN_SETTINGS.some((name) => layer.has(name))) for (const name of TOKEN_SETTINGS) given.delete(name);
    for (const [name, entry] of layer) given.set(name, entry);
  }
  const origins = TOKEN_SETTINGS.flatMap((name) => given.get(name)?.origin ?? []);
  if (origins.length > 1) throw new Error(`${origins.join(' and ')} both give the token; remove one`);
  return given;
}

/** `flags` is what commander found for a command that `addSettings` set up. Throws with one line for each fault. */
export function resolveOptions<Schema extends z.ZodObject>(
  schema: Schema,
  flags: Record<string, unknown>,
  env: Environment,
): z.output<Schema> {
  const settings = settingsOf(schema);
  const file = typeof flags.config === 'string' ? flags.config : env.EVENKEEL_CONFIG;
  const given = merged([
    ...(file ? [fromFile(settings, file)] : []),
    fromEnvironment(settings, env),
    fromFlags(settings, flags),
  ]);
  const parsed = parse(schema, Object.fromEntries([...given].map(([name, { value }]) => [name, value])), []);
  if (!parsed.faults) return parsed.value;
  const lines = parsed.faults.map(({ path: [field], message }) => {
    const name = String(field);
    const plain = message.replace(', without quotes', '');
    return `${given.get(name)?.origin ?? `--${kebab(name)}`} ${/token|password/i.test(name) ? plain.split(', not ')[0] : plain}`;
  });
  throw new Error(lines.join('\n'));
}

export function defaultStateDir(env: Environment, uid = process.getuid?.()): string {
  if (uid === 0) return '/var/lib/evenkeel';
  return join(env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'evenkeel');
}
