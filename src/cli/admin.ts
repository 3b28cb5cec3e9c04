import type { Hono } from 'hono';
import type { Logger } from 'pino';
import { adminApp } from '../admin/app.js';
import type { Controller } from '../controller/controller.js';
import type { Environment } from '../nginx/context.js';
import type { Options } from './options/options.js';
import type { Connection } from './wiring.js';

export interface AdminParts {
  options: Options;
  log: Logger;
  controller: Controller;
  connection: Connection;
  environment: Environment;
}

export async function buildAdmin({ controller, connection }: AdminParts): Promise<Pick<Hono, 'fetch'>> {
  return adminApp(controller, () => connection.source.problems?.() ?? []);
}
