import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { statusOptions } from '../../src/cli/options/commands.ts';
import { optionsSchema } from '../../src/cli/options/options.ts';
import { defaultStateDir, misspeltVariables, resolveOptions } from '../../src/cli/options/resolve.ts';
import { addSettings, settingsOf } from '../../src/cli/options/settings.ts';
import { scratchFolder } from '../support/cleanup.js';

function options(args, env = {}, schema = optionsSchema) {
  const command = addSettings(new Command().exitOverride(), schema).parse(args, { from: 'user' });
  return resolveOptions(schema, command.opts(), env);
}

function config(content) {
  const file = join(scratchFolder(), 'evenkeel.toml');
  writeFileSync(file, content);
  return file;
}

test('flags beat variables, which beat the file, which beats the defaults', () => {
  const file = config('workers = 1\nlisten-backlog = 1\nworker_connections = 100\nsendfile = false\ntcpNopush = false');
  const env = { EVENKEEL_CONFIG: file, EVENKEEL_WORKERS: '2', EVENKEEL_LISTEN_BACKLOG: '2', EVENKEEL_CLASS: '' };
  expect(options(['--workers', '3', '--sendfile', '--no-tcp-nodelay'], env)).toMatchObject({
    workers: 3,
    listenBacklog: 2,
    workerConnections: 100,
    sendfile: true,
    tcpNopush: false,
    tcpNodelay: false,
    class: 'evenkeel',
  });
  expect(options([])).toEqual(optionsSchema.parse({}));
});

test('lists are repeated or have commas, and booleans take a value', () => {
  expect(options(['--namespace', 'a,b', '--namespace=123']).namespace).toEqual(['a', 'b', '123']);
  expect(options([], { EVENKEEL_NAMESPACE: 'a, b' }).namespace).toEqual(['a', 'b']);
  expect(options(['--config', config('namespace = "a"')]).namespace).toEqual(['a']);
  expect(options(['--sendfile=false']).sendfile).toBe(false);
  expect(options([], { EVENKEEL_SENDFILE: 'No' }).sendfile).toBe(false);
});

test('every default can be written as a flag, a variable and a key', () => {
  const settings = settingsOf(optionsSchema).filter((setting) => setting.default !== undefined);
  const args = settings.map((setting) => `--${setting.flag}=${String(setting.default)}`);
  const env = Object.fromEntries(settings.map((setting) => [setting.variable, String(setting.default)]));
  const file = config(settings.map((setting) => `${setting.flag} = ${JSON.stringify(setting.default)}`).join('\n'));
  for (const found of [options(args), options([], env), options(['--config', file])]) {
    expect(found).toEqual(optionsSchema.parse({}));
  }
});

test('paths in the file start from the file, which may come from Windows', () => {
  const file = config('\ufeffdir = "manifests"\r\nstate-dir = "/srv/state"\r\nnginx = "nginx-debug"\r\n');
  expect(options(['--config', file])).toMatchObject({
    dir: join(dirname(file), 'manifests'),
    stateDir: '/srv/state',
    nginx: 'nginx-debug',
  });
});

test('a fault names the place where the value was given, and the fix', () => {
  expect(() => options(['--reload', 'chld'])).toThrow(/^--reload must be one of .*did you mean "child"/);
  expect(() => options([], { EVENKEEL_WORKERS: 'many' })).toThrow('EVENKEEL_WORKERS must be a number, not "many"');
  expect(() => options(['--admin', '26590'])).toThrow('--admin must be HOST:PORT');
  expect(() => options(['--config', config('workers = 0')])).toThrow(/evenkeel.toml: workers must be at least 1/);
  expect(() => options(['--config', config('stat-dir = "x"')])).toThrow('did you mean "state-dir"');
  expect(() => options(['--config', config('state-dir = "x"\nstateDir = "y"')])).toThrow('set twice');
  expect(() => options(['--config', '/absent.toml'])).toThrow('/absent.toml: does not exist');
  expect(misspeltVariables({ EVENKEEL_WORKER: '1', EVENKEEL_OTHER_THING: '1' })).toEqual([
    expect.stringContaining('did you mean EVENKEEL_WORKERS'),
  ]);
});

test.each([
  ['run', optionsSchema],
  ['status', statusOptions],
])('for %s, the token and its file are one option', (_command, schema) => {
  const tokens = (args, env) => {
    const { token, tokenFile } = options(args, env, schema);
    return { token, tokenFile };
  };
  expect(tokens(['--config', config('token = "old"'), '--token-file', '/new'])).toEqual({ tokenFile: '/new' });
  expect(tokens(['--token-file', '/new'], { EVENKEEL_TOKEN: 'old' })).toEqual({ tokenFile: '/new' });
  expect(tokens(['--config', config('token-file = "/old"')], { EVENKEEL_TOKEN: 'new' })).toEqual({ token: 'new' });
  expect(() => tokens(['--token', 'a', '--token-file', '/b'])).toThrow('--token and --token-file both give the token');
});

test('no fault shows a token', () => {
  const without = /^(?![^]*hunter)/;
  expect(() => options(['--config', config('\ntoken = "hunter2')], {}, statusOptions)).toThrow(/toml:2: /);
  expect(() => options(['--config', config('\ntoken = "hunter2')], {}, statusOptions)).toThrow(without);
  expect(() => options(['--token', 'hunter 2'], {}, statusOptions)).toThrow(without);
});

test("status reads run's file", () => {
  const file = config('dir = "manifests"\nadmin = "127.0.0.1:1234"');
  expect(options(['--config', file], {}, statusOptions)).toEqual({ admin: '127.0.0.1:1234', namespace: [] });
});

test('the variables that Kubernetes sets for a Service are not options', () => {
  const schema = z.strictObject({ port: z.int().optional(), adminServicePort: z.int().optional() });
  const env = {
    EVENKEEL_PORT: 'tcp://10.99.0.1:80',
    EVENKEEL_ADMIN_PORT: 'tcp://10.99.0.2:81',
    EVENKEEL_ADMIN_SERVICE_PORT: '81',
  };
  expect(options([], env, schema)).toEqual({});
  expect(misspeltVariables(env)).toEqual([]);
  expect(options([], { EVENKEEL_PORT: '80' }, schema)).toEqual({ port: 80 });
});

test("the default state folder is the system's for root, and otherwise the user's", () => {
  expect(defaultStateDir({ XDG_STATE_HOME: '/root/state' }, 0)).toBe('/var/lib/evenkeel');
  expect(defaultStateDir({ XDG_STATE_HOME: '/home/a/state' }, 1000)).toBe('/home/a/state/evenkeel');
});
