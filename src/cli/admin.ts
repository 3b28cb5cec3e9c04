/** Puts the admin port together: who gets in, and where their changes go. */
import { readFileSync } from 'node:fs';
import type { Hono } from 'hono';
import ipaddr from 'ipaddr.js';
import type { Logger } from 'pino';
import { adminApp } from '../admin/app.js';
import { sharedTokenSignIn } from '../admin/guards.js';
import type { AdminParts } from '../admin/parts.js';
import { parseEndpoint } from '../admin/serve.js';
import type { Editor } from '../api/editor.js';
import type { Controller } from '../controller/controller.js';
import type { Purging } from '../controller/purge/purger.js';
import type { FolderSource } from '../sources/folder/source.js';
import { readers } from './admin-readers.js';
import type { ClusterConnection } from './cluster.js';
import type { Options } from './options/options.js';
import type { Connection } from './wiring.js';

export interface AdminWiring {
  options: Options;
  log: Logger;
  controller: Controller;
  connection: Connection;
  purging: Purging;
}

type Access = Pick<AdminParts, 'signIn' | 'credential'>;

const LEAST_TOKEN_LENGTH = 16;
const MAKE_TOKEN = 'make one with "openssl rand -hex 24"';

function onLoopback({ admin }: Options): boolean {
  const { host } = parseEndpoint(admin);
  return host === 'localhost' || (ipaddr.isValid(host) && ipaddr.process(host).range() === 'loopback');
}

function readToken(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim();
  } catch (error) {
    throw new Error(`cannot read --token-file ${file} (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** A proxy's clients come from loopback too, so a name in --admin-host counts as another address. */
function tokenOf(options: Options): string | undefined {
  const token = options.token ?? (options.tokenFile === undefined ? undefined : readToken(options.tokenFile));
  if (token === undefined) {
    if (onLoopback(options) && options.adminHost.length === 0) return undefined;
    const cause = onLoopback(options) ? '--admin-host' : `--admin ${options.admin}`;
    throw new Error(
      `${cause} opens the console to other machines; give --token-file or EVENKEEL_TOKEN (${MAKE_TOKEN})`,
    );
  }
  if (token.length >= LEAST_TOKEN_LENGTH && /^[!-~]+$/.test(token)) return token;
  throw new Error(`the token must be one word of at least ${LEAST_TOKEN_LENGTH} ASCII characters; ${MAKE_TOKEN}`);
}

async function folderAccess(options: Options, dir: string, source: FolderSource): Promise<Access> {
  const token = tokenOf(options);
  const { FolderEditor } = await import('../sources/folder/editor.js');
  const editor: Editor = new FolderEditor(source, dir);
  return { signIn: sharedTokenSignIn(token, editor), credential: token === undefined ? 'none' : 'token' };
}

async function clusterAccess({ credentials }: ClusterConnection): Promise<Access> {
  const { kubernetesSignIn } = await import('../sources/kubernetes/editor-sign-in.js');
  return { signIn: kubernetesSignIn(credentials), credential: 'kubernetes' };
}

export async function buildAdmin(wiring: AdminWiring): Promise<Pick<Hono, 'fetch'>> {
  const { options, log, controller, connection, purging } = wiring;
  const access =
    options.dir === undefined
      ? await clusterAccess(connection as ClusterConnection)
      : await folderAccess(options, options.dir, connection.source as FolderSource);
  let started = false;
  controller.once('revision', () => (started = true));
  return adminApp({
    ...access,
    controller,
    log,
    // Off loopback, everyone needs a token, which a page that rebinds its name does not have.
    hosts: onLoopback(options) || options.adminHost.length > 0 ? options.adminHost : undefined,
    className: options.class,
    countsTraffic: options.trafficMetrics,
    namespaces: options.namespace,
    started: () => started,
    problems: () => connection.source.problems?.() ?? [],
    readers,
    purging,
  });
}
