/** The forms that create and edit both kinds. */
import { isRejection, type Kept, Rejection } from '../../../api/editor.js';
import type { Resource } from '../../../api/resources.js';
import { rejectionOf } from '../../app.js';
import { observed } from '../../listing.js';
import { Conflict, manifestOf, requireVersion } from '../../manifest.js';
import { create, type Named, read, requireRight, update } from '../../operations.js';
import {
  balancerFields,
  balancerSections,
  byRow,
  CERTIFICATE,
  HOSTNAMES,
  IDENTITY,
  KEY,
  SERVERS,
} from '../forms/balancer.js';
import { formView } from '../forms/controls.js';
import { applyFields, wordsIn } from '../forms/fields.js';
import { postedValues, type Values } from '../forms/posted.js';
import { createBalancer, PartlyCreated, updateBalancer } from '../forms/save-balancer.js';
import { ADDRESS, NAME, SERVER_FIELDS, serverFromForm, serverSections } from '../forms/server.js';
import { type Form, freshForm, refusedForm } from '../forms/state.js';
import { balancerOf, balancerPath, HOME, pathOf, resourceIn } from '../paths.js';
import { button, type Content, hidden, html, notice } from '../views/html.js';
import { balancerCrumb, crumbsTo, heading, managedNotice, type PageContext, render } from '../views/layout.js';
import { certificateFacts } from '../views/status.js';
import { sentence } from '../views/words.js';

const PEM = [CERTIFICATE, KEY];

type Show = (posted?: { values: Values; rejection: Rejection }) => Promise<Response>;

/** Shows a form, or saves it and goes to the path that `save` gives. A refusal shows it again as it was typed. */
export async function handleForm(
  context: PageContext,
  show: Show,
  save: (values: Values) => Promise<string>,
): Promise<Response> {
  if (context.req.method !== 'POST') return show();
  const values = await postedValues(context);
  try {
    return context.redirect(await save(values), 303);
  } catch (error) {
    if (!isRejection(error) || error.status === 401) throw error;
    return show({ values, rejection: error });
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

/** Describes the certificate that was pasted or, failing that, the one that is served. */
function certificatePreview(context: PageContext, values: Values, balancer?: Resource): Content {
  const pasted = values.get(CERTIFICATE.name)?.trim();
  const served = balancer?.kind === 'Balancer' ? balancer.status?.certificate : undefined;
  try {
    const summary = pasted ? context.get('visit').readers.certificate(pasted) : served;
    const title = pasted ? 'The certificate below' : 'Served now. To replace it, give a new one below.';
    return (
      summary &&
      html`<div class="preview">
        <strong>${title}</strong>${certificateFacts(summary, wordsIn(values.get(HOSTNAMES.name)))}
      </div>`
    );
  } catch (error) {
    if (isRejection(error)) return undefined;
    throw error;
  }
}

/** For the script, which asks as soon as a certificate is pasted. */
export async function certificateFragment(context: PageContext): Promise<Response> {
  return context.html(await html`${certificatePreview(context, await postedValues(context))}`);
}

function withValues(form: Form, values: Record<string, string>): Form {
  return { ...form, values: new Map([...form.values, ...Object.entries(values)]) };
}

export async function newBalancerPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const show: Show = (posted) => {
    const fields = [...IDENTITY, ...PEM, SERVERS, ...balancerFields(undefined, posted?.values)];
    const form = posted
      ? refusedForm(fields, posted.values, byRow(posted.rejection, undefined, posted.values))
      : withValues(freshForm(fields), { 'metadata.namespace': visit.namespaces[0] ?? 'default' });
    const sections = balancerSections(form, undefined, certificatePreview(context, form.values));
    const body = [
      heading('New Balancer', 'Only the name is required.', button(`${HOME}/new.yaml`, 'Write YAML instead')),
      formView(form, `${HOME}/new`, 'Create Balancer', HOME, sections),
    ];
    return render(context, { title: 'New Balancer', crumbs: [], body, narrow: true }, posted?.rejection.status);
  };
  try {
    return await handleForm(
      context,
      show,
      async (values) => `${pathOf(await createBalancer(visit, values))}?done=created`,
    );
  } catch (error) {
    if (!(error instanceof PartlyCreated)) throw error;
    const { status, message } = rejectionOf(visit, error.cause as Error);
    const body = [
      notice('bad', 'The Balancer was created, but not all of its servers.', sentence(message)),
      html`<div>${button(pathOf(error.balancer), 'Go to the Balancer', 'primary')}</div>`,
    ];
    return render(context, { title: 'New Balancer', crumbs: [], body, narrow: true }, status);
  }
}

export async function editBalancerPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const balancer = await read(visit, 'Balancer', resourceIn(context));
  await requireRight(visit, 'patch', 'Balancer', balancer.metadata);
  const show: Show = (posted) => {
    const current = posted?.rejection instanceof Conflict ? posted.rejection.current : balancer;
    const fields = [...PEM, ...balancerFields(current, posted?.values)];
    const form = posted
      ? refusedForm(fields, posted.values, byRow(posted.rejection, current, posted.values), current)
      : freshForm(fields, current);
    const sections = balancerSections(form, current, certificatePreview(context, form.values, balancer));
    const body = [
      editHeading(balancer, 'yaml'),
      formView(form, `${pathOf(balancer)}/edit`, 'Save', pathOf(balancer), sections),
    ];
    return render(context, { title: 'Edit', crumbs: crumbsTo(balancer), body, narrow: true }, posted?.rejection.status);
  };
  return handleForm(
    context,
    show,
    async (values) => `${pathOf(await updateBalancer(visit, balancer.metadata, values))}?done=saved`,
  );
}

/** The rule that wants an address or a Service blames the whole spec. */
function atAddress(rejection: Rejection): Rejection {
  const faults = rejection.faults.map((fault) =>
    fault.path.length === 1 && fault.message.includes('address')
      ? { path: ADDRESS.path, message: 'give either an address or a Service' }
      : fault,
  );
  return rejection.status === 422 ? new Rejection(422, rejection.message, faults) : rejection;
}

function nextName(context: PageContext, { namespace, name }: Named): string {
  const others = observed(context.get('visit'), 'BackendServer').filter(
    ({ metadata }) => metadata.namespace === namespace,
  );
  const taken = new Set(others.map(({ metadata }) => metadata.name));
  let serial = 1;
  while (taken.has(`${name}-${serial}`)) serial++;
  return `${name}-${serial}`;
}

export async function newServerPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const balancer = resourceIn(context);
  const { namespace, name } = balancer;
  await requireRight(visit, 'create', 'BackendServer', { namespace });
  const fields = [NAME, ...SERVER_FIELDS];
  const path = balancerPath(balancer);
  const show: Show = (posted) => {
    const form = posted
      ? refusedForm(fields, posted.values, atAddress(posted.rejection))
      : withValues(freshForm(fields), { [NAME.name]: nextName(context, balancer) });
    const body = [
      heading('New server', `A BackendServer of ${name}, in namespace ${namespace}.`),
      formView(form, `${path}/servers/new`, 'Add server', path, serverSections(form, true)),
    ];
    return render(
      context,
      { title: 'New server', crumbs: [balancerCrumb(balancer)], body, narrow: true },
      posted?.rejection.status,
    );
  };
  return handleForm(context, show, async (values) => {
    const blank = applyFields({ metadata: {}, spec: { balancerRef: { name } } }, [NAME], values);
    await create(visit, 'BackendServer', serverFromForm(blank, values), { namespace });
    return `${path}?done=created`;
  });
}

/** The buttons that drain a server and the form that sets its weight post here too, with only those fields. */
export async function editServerPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const server = await read(visit, 'BackendServer', resourceIn(context));
  await requireRight(visit, 'patch', 'BackendServer', server.metadata);
  const path = pathOf(server);
  const show: Show = (posted) => {
    const form = posted
      ? refusedForm(SERVER_FIELDS, posted.values, atAddress(posted.rejection), server)
      : freshForm(SERVER_FIELDS, server);
    const sections = [hidden('then', posted?.values.get('then')), serverSections(form, false)];
    const body = [editHeading(server, 'yaml'), formView(form, `${path}/edit`, 'Save', path, sections)];
    return render(context, { title: 'Edit', crumbs: crumbsTo(server), body, narrow: true }, posted?.rejection.status);
  };
  return handleForm(context, show, async (values) => {
    await update(visit, 'BackendServer', server.metadata, (current) => {
      requireVersion(current, values.get('version') ?? '');
      return serverFromForm(manifestOf(current), values);
    });
    return `${values.get('then') === 'balancer' ? balancerPath(balancerOf(server)) : path}?done=saved`;
  });
}
