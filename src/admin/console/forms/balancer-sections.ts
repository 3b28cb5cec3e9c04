import { isRecord } from '../../../api/outline.js';
import { HTTP_PROTOCOLS, TLS_PROTOCOLS } from '../../../api/protocols.js';
import { type Content, type Html, html } from '../views/html.js';
import * as shown from './balancer.js';
import { fieldRow, fieldView, section, toggled } from './controls.js';
import type { Field } from './fields.js';
import type { Form } from './state.js';

const SELF_SIGNED =
  'openssl req -x509 -newkey rsa:2048 -nodes -days 90 -subj /CN=trial -addext subjectAltName=DNS:shop.example.com -keyout /dev/stdout';

function routeRow(form: Form, row: number, route: unknown): Html {
  const [path, pathType, pool] = shown.routeFields(row);
  const others = Object.keys(isRecord(route) ? route : {}).filter(
    (name) => !['path', 'pathType', 'pool'].includes(name),
  );
  const answers = others.some((name) => ['redirect', 'respond', 'static'].includes(name));
  return html`<div class="row route" role="group" aria-label="Route ${row + 1}">
    ${fieldView(form, path, { hint: others.length > 0 ? `Also has ${others.join(', ')}.` : undefined })}
    ${fieldView(form, pathType, { value: form.values.get(pathType.name) ?? pathType.usual })}
    ${fieldView(form, pool, answers ? { placeholder: 'none' } : {})}
  </div>`;
}

function pemField(form: Form, pem: Field): Html {
  const more = html`<input type="file" name="${pem.name}" aria-label="${pem.label} file" />`;
  return fieldView(form, pem, { rows: 4, more, ...(pem === shown.KEY && { value: '' }) });
}

/** `manifest` is undefined for a new Balancer. `certificate` describes the one that is served or was pasted. */
export function balancerSections(form: Form, manifest: unknown, certificate: Content): Content {
  const isNew = manifest === undefined;
  const tls = [
    html`<div id="certificate-summary" aria-live="polite">${certificate}</div>`,
    html`<div class="row">${pemField(form, shown.CERTIFICATE)}${pemField(form, shown.KEY)}</div>`,
    certificate === undefined &&
      html`<details class="aside">
        <summary>No certificate yet?</summary>
        <p>
          For a trial, run this with your hostname, and paste all that it prints as the certificate. Browsers will warn
          about it.
        </p>
        <code class="copy">${SELF_SIGNED}</code>
      </details>`,
    fieldRow(form, shown.SECRET, shown.PROFILE),
    toggled(form, shown.REDIRECT, shown.REDIRECT_PORT),
  ];
  const routes = [
    html`<p class="muted">
      Send some paths to other pools of servers. The rest goes to pool <code>default</code>. Clear a path to remove its
      route.
    </p>`,
    shown.rowsOf(manifest, form.values).map((row) => routeRow(form, row, shown.routesOf(manifest)[row])),
    html`<div><button type="button" id="add-route" class="small" hidden>Add a route</button></div>`,
  ];
  return [
    section('Listening', [
      isNew && fieldRow(form, ...shown.IDENTITY),
      fieldRow(form, shown.PROTOCOL, shown.PORT),
      fieldView(form, shown.HOSTNAMES),
    ]),
    section('Certificate', tls, TLS_PROTOCOLS),
    section('Servers', [
      isNew && fieldView(form, shown.SERVERS, { rows: 3 }),
      fieldRow(form, shown.ALGORITHM, shown.BACKEND_PROTOCOL, shown.SLOW_START),
      html`<div class="hashing">${fieldRow(form, ...shown.HASH_KEY)}</div>`,
      toggled(form, shown.CHECK, ...shown.CHECK_DETAILS),
      toggled(form, shown.STICKY),
    ]),
    section(
      'Routes and responses',
      [routes, toggled(form, shown.CACHE), toggled(form, shown.COMPRESSION)],
      HTTP_PROTOCOLS,
    ),
  ];
}
