import { isRejection } from '../../../api/editor.js';
import type { Resource } from '../../../api/resources.js';
import { rejectionOf } from '../../app.js';
import { Conflict } from '../../manifest.js';
import { read, requireRight } from '../../operations.js';
import { withoutKeys } from '../../private-keys.js';
import { balancerSections } from '../forms/balancer-sections.js';
import { balancerFields, byRow, CERTIFICATE, HOSTNAMES, IDENTITY, KEY, SERVERS } from '../forms/balancer.js';
import { formView } from '../forms/controls.js';
import { wordsIn } from '../forms/fields.js';
import { postedValues, type Values } from '../forms/posted.js';
import { createBalancer, PartlyCreated, updateBalancer } from '../forms/save-balancer.js';
import { freshForm, refusedForm, withValues } from '../forms/state.js';
import { HOME, pathOf, resourceIn } from '../paths.js';
import { button, type Content, html, notice } from '../views/html.js';
import { crumbsTo, heading, type PageContext, render } from '../views/layout.js';
import { certificateFacts } from '../views/status.js';
import { sentence } from '../views/words.js';
import { editHeading, handleForm, type Show } from './form-page.js';

const PEM = [CERTIFICATE, KEY];

/** Describes the certificate that was pasted or, failing that, the one that is served. */
function certificatePreview(context: PageContext, values: Values, balancer?: Resource): Content {
  const pasted = values.get(CERTIFICATE.name)?.trim();
  const served = balancer?.kind === 'Balancer' ? balancer.status?.certificate : undefined;
  const hostnames = wordsIn(withoutKeys(values.get(HOSTNAMES.name) ?? ''));
  try {
    const summary = pasted ? context.get('visit').readers.certificate(pasted) : served;
    const title = pasted ? 'The certificate below' : 'Served now. To replace it, give a new one below.';
    return summary && html`<div class="preview"><strong>${title}</strong>${certificateFacts(summary, hostnames)}</div>`;
  } catch (error) {
    if (isRejection(error)) return undefined;
    throw error;
  }
}

/** For the script, which asks as soon as a certificate is pasted. */
export async function certificateFragment(context: PageContext): Promise<Response> {
  return context.html(await html`${certificatePreview(context, await postedValues(context))}`);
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
      heading(
        'New Balancer',
        'Name it, say where it listens, and list its servers. The rest can wait.',
        button(`${HOME}/new.yaml`, 'Write YAML instead'),
      ),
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
