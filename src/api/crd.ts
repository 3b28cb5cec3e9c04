/** The CustomResourceDefinitions, derived from the schemas. */
import type { z } from 'zod';
import { backendServerSpecSchema } from './backend-server.js';
import { balancerSpecSchema, protocolFaultMessage, protocolIn } from './balancer.js';
import { type Outline, outlineOf } from './outline.js';
import { GROUP, VERSION } from './resources.js';
import { backendServerStatusSchema, balancerStatusSchema } from './status.js';

type Validation = { rule: string; message: string };

interface Column {
  name: string;
  type: string;
  jsonPath: string;
  priority?: number;
}

interface Kind {
  kind: string;
  shortNames: string[];
  spec: z.ZodType;
  status: z.ZodType;
  columns: Column[];
}

const READY = '.status.conditions[?(@.type=="Ready")]';

const LAST_COLUMNS: Column[] = [
  { name: 'Ready', type: 'string', jsonPath: `${READY}.status` },
  { name: 'Reason', type: 'string', jsonPath: `${READY}.reason` },
  { name: 'Age', type: 'date', jsonPath: '.metadata.creationTimestamp' },
  { name: 'Message', type: 'string', jsonPath: `${READY}.message`, priority: 1 },
];

export const KINDS: readonly Kind[] = [
  {
    kind: 'Balancer',
    shortNames: ['bal'],
    spec: balancerSpecSchema,
    status: balancerStatusSchema,
    columns: [
      { name: 'Protocol', type: 'string', jsonPath: '.status.protocol' },
      { name: 'Port', type: 'integer', jsonPath: '.status.port' },
      { name: 'Hostname', type: 'string', jsonPath: '.spec.hostnames[0]' },
      { name: 'Address', type: 'string', jsonPath: '.status.addresses[0].value' },
      { name: 'Up', type: 'integer', jsonPath: '.status.members.ready' },
      { name: 'Members', type: 'integer', jsonPath: '.status.members.total' },
    ],
  },
  {
    kind: 'BackendServer',
    shortNames: ['bes'],
    spec: backendServerSpecSchema,
    status: backendServerStatusSchema,
    columns: [
      { name: 'Balancer', type: 'string', jsonPath: '.spec.balancerRef.name' },
      { name: 'Pool', type: 'string', jsonPath: '.spec.pool' },
      { name: 'Address', type: 'string', jsonPath: '.spec.address' },
      { name: 'Service', type: 'string', jsonPath: '.spec.service.name' },
      { name: 'Weight', type: 'integer', jsonPath: '.spec.weight', priority: 1 },
      { name: 'Up', type: 'integer', jsonPath: '.status.endpoints.ready' },
      { name: 'Endpoints', type: 'integer', jsonPath: '.status.endpoints.total' },
    ],
  },
];

/** CEL's own words, which a field's name must be escaped from. */
const RESERVED = new Set(
  'as break const continue else false for function if import in let loop namespace null package return true var void while'.split(
    ' ',
  ),
);

/** A rule for each field that holds only under some protocols. `value` is the CEL for the object that `outline` describes. */
function protocolRules(
  outline: Outline,
  value: string,
  path: string,
): { present: string; field: string; outline: Outline }[] {
  if (outline.items) {
    const item = `item${path.length}`;
    return protocolRules(outline.items, item, `${path}[]`).map((rule) => ({
      ...rule,
      present: `${value}.exists(${item}, ${rule.present})`,
    }));
  }
  return Object.entries(outline.properties ?? {}).flatMap(([name, child]) => {
    const access = `${value}.${RESERVED.has(name) ? `__${name}__` : name}`;
    const field = path ? `${path}.${name}` : name;
    const inner = protocolRules(child, access, field).map((rule) => ({
      ...rule,
      present: `has(${access}) && ${rule.present}`,
    }));
    const own = child['x-evenkeel-protocols'];
    if (!own) return inner;
    const narrower = inner.filter((rule) =>
      own.some((protocol) => !rule.outline['x-evenkeel-protocols']?.includes(protocol)),
    );
    return [{ present: `has(${access})`, field, outline: child }, ...narrower];
  });
}

function protocolValidations(spec: Outline): Validation[] {
  return protocolRules(spec, 'self', '').map(
    ({ present, field, outline: { 'x-evenkeel-protocols': protocols = [] } }) => ({
      rule: `${protocolIn(protocols)} || !(${present})`,
      message: `${field} ${protocolFaultMessage(protocols)}`,
    }),
  );
}

function intOrString(choices: readonly Outline[]): object {
  const [number, text] = ['integer', 'string'].map((type) => choices.find((choice) => choice.type === type));
  if (choices.length !== 2 || !number || !text)
    throw new Error('a CRD has no union but that of an integer and a string');
  const { minimum, maximum } = withoutWideBounds(number);
  return { 'x-kubernetes-int-or-string': true, minimum, maximum, pattern: text.pattern, maxLength: text.maxLength };
}

function withoutWideBounds({ minimum, maximum, ...outline }: Outline): Outline {
  const bound = (value: number | undefined): number | undefined =>
    Math.abs(value ?? 0) < Number.MAX_SAFE_INTEGER ? value : undefined;
  return { ...outline, minimum: bound(minimum), maximum: bound(maximum) };
}

/** Makes an outline a structural schema. Defaults move to the description, so that what is stored equals what was applied. */
function structural(outline: Outline, keepDefaults: boolean): Record<string, unknown> {
  const {
    properties,
    items,
    additionalProperties,
    anyOf,
    default: fallback,
    description,
    ...rest
  } = withoutWideBounds(outline);
  const described =
    fallback === undefined || keepDefaults ? description : `${description} Default: ${JSON.stringify(fallback)}.`;
  const convert = (child: Outline): object => structural(child, keepDefaults);
  return {
    description: described,
    ...Object.fromEntries(
      Object.entries(rest).filter(([name]) => !name.startsWith('x-evenkeel-') && name !== 'propertyNames'),
    ),
    ...(anyOf && intOrString(anyOf)),
    ...(rest.type === 'number' && rest.enum && { type: 'integer' }),
    default: keepDefaults ? fallback : undefined,
    items: items && convert(items),
    additionalProperties: typeof additionalProperties === 'object' ? convert(additionalProperties) : undefined,
    properties:
      properties && Object.fromEntries(Object.entries(properties).map(([name, child]) => [name, convert(child)])),
  };
}

function rootSchema({ spec, status }: Kind): object {
  const outline = outlineOf(spec);
  const validations = [...(outline['x-kubernetes-validations'] ?? []), ...protocolValidations(outline)];
  return {
    type: 'object',
    description: outline.description,
    required: ['spec'],
    properties: {
      spec: { ...structural(outline, false), description: 'What is wanted.', 'x-kubernetes-validations': validations },
      // Without a status, Flux and Helm take a new object for healthy.
      status: { ...structural(outlineOf(status), true), default: { observedGeneration: -1 } },
    },
  };
}

export function customResourceDefinition(definition: Kind): object {
  const { kind, shortNames, columns } = definition;
  const singular = kind.toLowerCase();
  const version = {
    name: VERSION,
    served: true,
    storage: true,
    subresources: { status: {} },
    additionalPrinterColumns: [...columns, ...LAST_COLUMNS],
    schema: { openAPIV3Schema: rootSchema(definition) },
  };
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: `${singular}s.${GROUP}` },
    spec: {
      group: GROUP,
      scope: 'Namespaced',
      names: { kind, listKind: `${kind}List`, singular, plural: `${singular}s`, shortNames, categories: ['evenkeel'] },
      versions: [version],
    },
  };
}
