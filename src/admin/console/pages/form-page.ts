/** What the pages with a form have in common. */
import { isRejection, type Kept, type Rejection } from '../../../api/editor.js';
import { requireNoKey, withoutKeys } from '../../private-keys.js';
import { CERTIFICATE, KEY } from '../forms/balancer.js';
import { postedValues, type Values } from '../forms/posted.js';
import { pathOf } from '../paths.js';
import { button, type Content, html } from '../views/html.js';
import { heading, managedNotice, type PageContext } from '../views/layout.js';

export type Show = (posted?: { values: Values; rejection: Rejection }) => Promise<Response>;

/** Shows a form, or saves it and goes to the path that `save` gives. A refusal shows it again as it was typed. */
export async function handleForm(
  context: PageContext,
  show: Show,
  save: (values: Values) => Promise<string>,
): Promise<Response> {
  if (context.req.method !== 'POST') return show();
  const values = await postedValues(context);
  const plain = [...values].filter(([name]) => name !== CERTIFICATE.name && name !== KEY.name);
  try {
    // Once a list is split into words, nothing shows that they were a key.
    requireNoKey(Object.fromEntries(plain));
    return context.redirect(await save(values), 303);
  } catch (error) {
    if (!isRejection(error) || error.status === 401) throw error;
    const cleaned = plain.map(([name, text]) => [name, withoutKeys(text)] as const);
    return show({ values: new Map([...values, ...cleaned]), rejection: error });
  }
}

export function editHeading(resource: Kept, other: 'edit' | 'yaml' | undefined): Content {
  const link = other && button(`${pathOf(resource)}/${other}`, other === 'yaml' ? 'Edit as YAML' : 'Use the form');
  const place = resource.place && html`Kept in <code>${resource.place}</code>. `;
  const scope = other === 'yaml' ? 'Settings that are not shown here stay as they are.' : 'Every setting is here.';
  return [
    heading(`${other ? 'Edit ' : ''}${resource.metadata.name}`, html`${place}${scope}`, link),
    managedNotice(resource),
  ];
}
