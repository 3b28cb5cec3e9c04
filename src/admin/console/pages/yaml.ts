import { stringify } from 'yaml';
import type { Rejection, ResourceKind } from '../../../api/editor.js';
import { formatFault } from '../../../api/fault.js';
import { API_VERSION } from '../../../api/resources.js';
import { textAt } from '../../../api/written.js';
import { classField, Conflict, manifestOf, requireVersion, soleDocument, versionOf } from '../../manifest.js';
import { create, read, update } from '../../operations.js';
import { withoutKeys } from '../../private-keys.js';
import { control, formView } from '../forms/controls.js';
import type { Values } from '../forms/posted.js';
import type { Form } from '../forms/state.js';
import { HOME, pathOf, resourceIn } from '../paths.js';
import { card, type Content, type Html, html, notice } from '../views/html.js';
import { crumbsTo, heading, type PageContext, render } from '../views/layout.js';
import { sentence } from '../views/words.js';
import { editHeading, handleForm } from './form-page.js';

/** `compat` quotes words such as "no", which Kubernetes would read as false. */
function toYaml(manifest: object): string {
  return stringify(manifest, { compat: 'yaml-1.1', lineWidth: 0, aliasDuplicateObjects: false });
}

function textCard(title: string, text: string): Html {
  return card(title, html`<pre tabindex="0">${text}</pre>`);
}

function editor(text: string, action: string, back: string, version?: string, rejection?: Rejection): Html {
  const general =
    !rejection || rejection instanceof Conflict
      ? []
      : rejection.faults.length > 0
        ? rejection.faults.map(formatFault)
        : [rejection.message];
  const form: Form = { values: new Map(), errors: new Map(), general: general.map(withoutKeys).map(sentence), version };
  const rows = Math.min(40, Math.max(14, text.split('\n').length + 2));
  const field = control({ name: 'yaml', label: 'Manifest', control: 'list', value: text, rows });
  return formView(form, action, rejection instanceof Conflict ? 'Replace their version' : 'Save', back, field);
}

function documentOf(context: PageContext, values: Values): unknown {
  return soleDocument(context.get('visit'), values.get('yaml') ?? '');
}

export function yamlPage(kind: ResourceKind): (context: PageContext) => Promise<Response> {
  return async (context) => {
    const visit = context.get('visit');
    const resource = await read(visit, kind, resourceIn(context));
    const { metadata } = resource;
    const mayEdit = await visit.editor.may('patch', kind, metadata.namespace, metadata.name);
    const [path, stored] = [pathOf(resource), toYaml(manifestOf(resource))];
    const editing = (values?: Values, rejection?: Rejection): Content => {
      const theirs = rejection instanceof Conflict ? rejection.current : undefined;
      const version = theirs || !values ? versionOf(theirs ?? resource) : values.get('version');
      return [
        theirs &&
          notice(
            'bad',
            'Somebody else changed this meanwhile.',
            'Nothing was saved. Bring what you want to keep of their version into yours.',
          ),
        theirs && textCard('Their version', toYaml(manifestOf(theirs))),
        editor(values?.get('yaml') ?? stored, `${path}/yaml`, path, version, rejection),
      ];
    };
    return handleForm(
      context,
      (posted) => {
        const main = mayEdit || posted ? editing(posted?.values, posted?.rejection) : textCard('Manifest', stored);
        const body = [editHeading(resource, mayEdit ? 'edit' : undefined), main];
        return render(
          context,
          { title: 'YAML', crumbs: crumbsTo(resource), body, narrow: true },
          posted?.rejection.status,
        );
      },
      async (values) => {
        const saved = await update(visit, kind, metadata, (current) => {
          requireVersion(current, values.get('version') ?? '');
          return documentOf(context, values);
        });
        return `${pathOf(saved)}?done=saved`;
      },
    );
  };
}

export function newYamlPage(context: PageContext): Promise<Response> {
  const visit = context.get('visit');
  const metadata = { name: 'shop', namespace: visit.namespaces[0] ?? 'default' };
  const sample = toYaml({
    apiVersion: API_VERSION,
    kind: 'Balancer',
    metadata,
    spec: { ...classField(visit), port: 8080 },
  });
  return handleForm(
    context,
    (posted) => {
      const form = editor(posted?.values.get('yaml') ?? sample, `${HOME}/new.yaml`, HOME, undefined, posted?.rejection);
      const body = [heading('New from YAML', 'One Balancer or one BackendServer.'), form];
      return render(context, { title: 'New from YAML', crumbs: [], body, narrow: true }, posted?.rejection.status);
    },
    async (values) => {
      const manifest = documentOf(context, values);
      const kind = textAt(manifest, 'kind') === 'BackendServer' ? 'BackendServer' : 'Balancer';
      return `${pathOf(await create(visit, kind, manifest, {}))}?done=created`;
    },
  );
}
