import { z } from 'zod';
import { matching, poolName, text } from '../fields.js';
import { HTTP_PROTOCOLS, onlyFor } from '../protocols.js';

const BACKEND_PROTOCOLS = ['HTTP', 'HTTPS', 'GRPC', 'GRPCS', 'FastCGI', 'UWSGI', 'SCGI', 'Memcached'] as const;
export type BackendProtocol = (typeof BACKEND_PROTOCOLS)[number];

/** Those that carry whole HTTP requests and responses, and so can be cached and can wait in a queue. */
export const WHOLE_PROTOCOLS: readonly BackendProtocol[] = ['HTTP', 'HTTPS', 'FastCGI', 'UWSGI', 'SCGI'];

export function protocolOf({ backendProtocol }: { backendProtocol?: BackendProtocol }): BackendProtocol {
  return backendProtocol ?? 'HTTP';
}

/** The port of an address that gives none. */
export const DEFAULT_BACKEND_PORTS: Record<BackendProtocol, number> = {
  HTTP: 80,
  HTTPS: 443,
  GRPC: 50051,
  GRPCS: 443,
  FastCGI: 9000,
  UWSGI: 3031,
  SCGI: 4000,
  Memcached: 11211,
};

/** These choose the code that php-fpm and uWSGI run, or frame the request. */
const RESERVED = /^(SCRIPT_FILENAME|PATH_TRANSLATED|PHP_(ADMIN_)?VALUE|UWSGI_.*|CONTENT_LENGTH|SCGI)$/;

const paramsSchema = z
  .array(
    z.strictObject({
      name: matching(/^[A-Z][A-Z0-9_]*$/, 128, 'upper-case letters, digits and "_", such as "APP_ENV"')
        .refine(
          (name) => !RESERVED.test(name),
          "chooses what the backend runs or how it reads; set it in the backend's own config",
        )
        .refine((name) => !name.startsWith('HTTP_'), 'is a request header; set it in headers')
        .describe('The name of the parameter.'),
      value: text().describe('Its value, as literal text.'),
    }),
  )
  .max(64)
  .optional()
  .describe('Parameters beyond or instead of the usual CGI ones.');

/** No segment is empty or starts with a dot, so a path cannot leave its folder. */
const FOLDERS = '(/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)';

export const fastCgiSchema = z.strictObject({
  root: matching(new RegExp(`^${FOLDERS}+$`), 512, 'an absolute path without a final slash, such as "/var/www/html"')
    .default('/var/www/html')
    .describe('The folder of the scripts, on the backend.'),
  script: matching(new RegExp(`^${FOLDERS}+$`), 256, 'a path below root, such as "/index.php"')
    .default('/index.php')
    .describe('The script that gets every request that names none of scripts.'),
  scripts: z
    .array(
      matching(
        new RegExp(`^${FOLDERS}*(${FOLDERS}|/\\*\\.[A-Za-z0-9]+)$`),
        256,
        'a path below root, such as "/login.php" or "/admin/*.php"',
      ),
    )
    .max(64)
    .optional()
    .describe(
      'Further scripts that a request may name. "*" stands for one file name without dots, in that folder only.',
    ),
  params: paramsSchema,
});

export const memcachedSchema = z.strictObject({
  keyPrefix: matching(/^[A-Za-z0-9_.:/-]*$/, 64, 'letters, digits and "_.:/-"')
    .default('')
    .describe('What stands before the path and query of the request in the key.'),
  contentType: matching(/^[a-z0-9.+-]+\/[a-z0-9.+-]+(; ?charset=[A-Za-z0-9-]+)?$/, 128, 'a type such as "text/html"')
    .default('text/html')
    .describe('The Content-Type of a value whose path has no known extension.'),
  fallbackPool: poolName
    .optional()
    .describe(
      'The pool that gets a request on a miss, on a failure of memcached, and for methods beyond GET and HEAD.',
    ),
});

export type FastCgi = z.output<typeof fastCgiSchema>;

const uwsgiSchema = z.strictObject({
  modifier1: z
    .literal([0, 5, 6, 7, 8, 9, 14])
    .default(0)
    .describe('The plugin that takes requests: 0 Python, 5 PSGI, 6 Lua, 7 Rack, 8 JVM, 9 CGI or 14 PHP.'),
  params: paramsSchema,
});

const scgiSchema = z.strictObject({ params: paramsSchema });

export const backendProtocolSettings = {
  backendProtocol: onlyFor(HTTP_PROTOCOLS, z.enum(BACKEND_PROTOCOLS))
    .optional()
    .describe('What members speak. HTTP unless set.'),
  fastCGI: onlyFor(HTTP_PROTOCOLS, fastCgiSchema).optional().describe('For backendProtocol FastCGI.'),
  uwsgi: onlyFor(HTTP_PROTOCOLS, uwsgiSchema).optional().describe('For backendProtocol UWSGI.'),
  scgi: onlyFor(HTTP_PROTOCOLS, scgiSchema).optional().describe('For backendProtocol SCGI.'),
  memcached: onlyFor(HTTP_PROTOCOLS, memcachedSchema).optional().describe('For backendProtocol Memcached.'),
};
