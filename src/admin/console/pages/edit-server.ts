import { Rejection } from '../../../api/editor.js';
import { manifestOf, requireVersion } from '../../manifest.js';
import { create, read, requireRight, update } from '../../operations.js';
import { formView } from '../forms/controls.js';
import { applyFields } from '../forms/fields.js';
import { ADDRESS, freeNames, NAME, SERVER_FIELDS, serverFromForm, serverSections } from '../forms/server.js';
import { freshForm, refusedForm, withValues } from '../forms/state.js';
import { balancerOf, balancerPath, pathOf, resourceIn } from '../paths.js';
import { hidden } from '../views/html.js';
import { balancerCrumb, crumbsTo, heading, type PageContext, render } from '../views/layout.js';
import { editHeading, handleForm, type Show } from './form-page.js';

/** The rule that wants an address or a Service blames the whole spec. */
function atAddress(rejection: Rejection): Rejection {
  const faults = rejection.faults.map((fault) =>
    fault.path.length === 1 && fault.message.includes('address')
      ? { path: ADDRESS.path, message: 'give either an address or a Service' }
      : fault,
  );
  return rejection.status === 422 ? new Rejection(422, rejection.message, faults) : rejection;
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
      : withValues(freshForm(fields), { [NAME.name]: freeNames(visit, balancer, 1)[0] ?? '' });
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
