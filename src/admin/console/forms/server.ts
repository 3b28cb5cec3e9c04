import { backendServerSpecSchema } from '../../../api/backend-server.js';
import { outlineOf } from '../../../api/outline.js';
import { valueAt } from '../../../api/written.js';
import { observed } from '../../listing.js';
import type { Named } from '../../operations.js';
import type { Visit } from '../../parts.js';
import type { Content } from '../views/html.js';
import { fieldRow, section } from './controls.js';
import { applyFields, fieldsOf, metadataField, withValue } from './fields.js';
import type { Values } from './posted.js';
import type { Form } from './state.js';

const field = fieldsOf(outlineOf(backendServerSpecSchema));

export const NAME = metadataField('name', 'Name', { hint: 'Lower-case letters, digits and "-".' });
export const WEIGHT = field(['weight'], 'Weight', {
  hint: 'With weights 9 and 1, the second gets a tenth of the traffic.',
});
export const AVAILABILITY = field(['availability'], 'Availability', {
  hint: 'A backup waits until no other works. Draining keeps its sessions and gets no new ones.',
});
export const ADDRESS = field(['address'], 'Address', {
  placeholder: '10.0.0.5:8080',
  hint: 'An IP address or DNS name, with its port.',
});

const POOL = field(['pool'], 'Pool', { hint: 'Routes send paths to pools by name.' });
const SERVICE = [
  field(['service', 'name'], 'Or a Service', { hint: 'Its ready pods get the traffic.' }),
  field(['service', 'port'], 'Service port', { control: 'number', hint: 'By number or name.' }),
];
const LIMITS = [
  field(['maxConnections'], 'Most connections', { hint: 'At one time, to each member. 0 is no limit.' }),
  field(['maxFails'], 'Failures allowed', { hint: 'After this many, a member rests.' }),
  field(['failTimeout'], 'Rest for', { hint: 'Also the time over which failures count.' }),
];

export const SERVER_FIELDS = [ADDRESS, ...SERVICE, POOL, WEIGHT, AVAILABILITY, ...LIMITS];

/** New BackendServers are numbered after their Balancer, past the names that are taken. */
export function freeNames(visit: Visit, { namespace, name }: Named, count: number): string[] {
  const neighbours = observed(visit, 'BackendServer').filter(({ metadata }) => metadata.namespace === namespace);
  const taken = new Set(neighbours.map(({ metadata }) => metadata.name));
  const numbered = Array.from({ length: taken.size + count }, (_name, at) => `${name.slice(0, 240)}-${at + 1}`);
  return numbered.filter((candidate) => !taken.has(candidate)).slice(0, count);
}

export function serverFromForm(manifest: unknown, values: Values): unknown {
  const result = applyFields(manifest, SERVER_FIELDS, values);
  const noService = SERVICE.every(({ path }) => valueAt(result, path) === undefined);
  return noService ? withValue(result, ['spec', 'service'], undefined) : result;
}

export function serverSections(form: Form, isNew: boolean): Content {
  return [
    section('Where it is', [fieldRow(form, ...(isNew ? [NAME] : []), ADDRESS), fieldRow(form, ...SERVICE)]),
    section('Its traffic', [fieldRow(form, WEIGHT, AVAILABILITY), fieldRow(form, POOL)]),
    section('Limits', fieldRow(form, ...LIMITS)),
  ];
}
