import { z } from 'zod';
import { VERSION } from '../../api/resources.js';
import { JSON_TYPES, type Operation, YAML_TYPE } from './operation.js';
import { type Parameter, PARAMETERS, type SchemaName, SCHEMAS } from './schemas.js';

export const DOCUMENT_PATH = '/api/openapi.json';

function jsonSchema(schema: z.ZodType): object {
  const { $schema: _dialect, ...converted } = z.toJSONSchema(schema, {
    io: 'input',
    override({ jsonSchema: node }) {
      for (const name of Object.keys(node)) if (name.startsWith('x-')) delete node[name];
    },
  });
  return converted;
}

function reference(name: SchemaName): object {
  return { $ref: `#/components/schemas/${name}` };
}

function listOf(name: SchemaName, more?: object): object {
  return {
    type: 'object',
    required: ['items'],
    properties: { items: { type: 'array', items: reference(name) }, ...more },
  };
}

function content(schema: SchemaName | 'text', types = ['application/json']): object {
  if (schema === 'text') return { 'text/plain': { schema: { type: 'string' } } };
  return Object.fromEntries(types.map((type) => [type, { schema: reference(schema) }]));
}

function parameter(name: Parameter): object {
  const { in: place, schema } = PARAMETERS[name];
  return { name, in: place, required: place === 'path', description: schema.description, schema: jsonSchema(schema) };
}

function described({ id, method, path, summary, parameters = [], body, answers }: Operation): object {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => name as Parameter);
  const types = method === 'patch' ? JSON_TYPES : ['application/json', YAML_TYPE];
  const successes = Object.entries(answers).map(([status, { description, schema }]) => [
    status,
    { description, content: schema && content(schema) },
  ]);
  return {
    operationId: id,
    summary,
    parameters: [...inPath, ...parameters].map(parameter),
    requestBody: body && { required: true, content: content(body, types) },
    responses: { ...Object.fromEntries(successes), default: { description: 'A refusal.', content: content('Error') } },
  };
}

export function openApiDocument(operations: readonly Operation[]): object {
  const itself = {
    200: { description: 'The document.', content: { 'application/json': { schema: { type: 'object' } } } },
  };
  const paths: Record<string, object> = {
    [DOCUMENT_PATH]: {
      get: { operationId: 'getOpenApi', summary: 'Read this document', security: [], responses: itself },
    },
  };
  for (const operation of operations)
    paths[operation.path] = { ...paths[operation.path], [operation.method]: described(operation) };
  const problems = jsonSchema(z.array(z.string()).describe('With --dir: files and documents that cannot be used.'));
  return {
    openapi: '3.1.0',
    info: {
      title: 'Evenkeel admin API',
      version: VERSION,
      description: 'A spec is given back as it was written, so one that its status calls invalid may break its schema.',
    },
    security: [{ bearer: [] }, {}],
    paths,
    components: {
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer', description: 'A Kubernetes token or, with --dir, that of --token.' },
      },
      schemas: {
        ...Object.fromEntries(Object.entries(SCHEMAS).map(([name, schema]) => [name, jsonSchema(schema)])),
        BalancerList: listOf('Balancer', { problems }),
        BackendServerList: listOf('BackendServer'),
      },
    },
  };
}
