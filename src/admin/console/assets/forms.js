// Conveniences. Every form works without them.
const KEYS = /-----BEGIN [A-Z0-9 ]*PRIVATE KEY-----[^]*?(-----END [A-Z0-9 ]*-----|$)/g;

const byId = (id) => document.getElementById(id);

/** Hides what does not apply to the chosen protocol, unless there is an error to read in it. */
function followProtocol() {
  const protocol = byId('spec.protocol')?.value;
  for (const part of document.querySelectorAll('[data-protocols]:not([data-protocols=""])')) {
    part.hidden = !part.dataset.protocols.split(' ').includes(protocol) && !part.querySelector('.error');
  }
}

function prepare() {
  followProtocol();
  byId('add-route')?.removeAttribute('hidden');
  document.querySelector('[aria-invalid=true], #token')?.focus();
}

function addRoute() {
  const rows = document.querySelectorAll('.route');
  const last = rows[rows.length - 1];
  const row = last.cloneNode(true);
  row.ariaLabel = `Route ${rows.length + 1}`;
  for (const node of row.querySelectorAll('*')) {
    for (const attribute of node.attributes) attribute.value = attribute.value.replace(/\[\d+\]/, `[${rows.length}]`);
    if (node.matches('input')) node.value = '';
  }
  last.after(row);
  row.querySelector('input').focus();
}

async function previewCertificate() {
  const chain = byId('certificate').value;
  if (chain.trim() === '') return;
  const body = new URLSearchParams({
    certificate: chain.replace(KEYS, ''),
    'spec.hostnames': byId('spec.hostnames').value,
  });
  const response = await fetch('/balancers/certificate', { method: 'POST', body });
  const summary = new DOMParser().parseFromString(await response.text(), 'text/html').body.children;
  if (response.ok && chain === byId('certificate').value) byId('certificate-summary').replaceChildren(...summary);
}

async function takeFile(input) {
  const [file] = input.files;
  if (!file || file.size > 2 ** 20) return;
  byId(input.name).value = await file.text();
  input.value = '';
  await previewCertificate();
}

function complain(form, text) {
  byId('unsent')?.remove();
  const notice = Object.assign(document.createElement('p'), { id: 'unsent', className: 'notice bad', role: 'alert' });
  form.append(Object.assign(notice, { textContent: text }));
  notice.scrollIntoView({ block: 'nearest' });
}

/** The server never sends a key back, so the form is sent from here, where the key outlasts a refusal. */
async function submit(form) {
  const typed = ['certificate', 'key'].filter(byId).map((id) => [id, byId(id).value]);
  const response = await fetch(form.action, { method: 'POST', body: new FormData(form) });
  if (response.redirected) return location.assign(response.url);
  if (response.status === 401)
    return complain(form, 'You are signed out. Sign in again in another tab, then save here.');
  if (response.status === 413) return complain(form, 'This is too large: a form may hold at most 1 MiB.');
  const main = new DOMParser().parseFromString(await response.text(), 'text/html').getElementById('main');
  const reason = main?.querySelector('.welcome p')?.textContent;
  if (!main || reason) return complain(form, reason ?? `Nothing was saved (status ${response.status}).`);
  byId('main').replaceWith(main);
  for (const [id, value] of typed) if (byId(id)) byId(id).value = value;
  scrollTo(0, 0);
  prepare();
}

document.addEventListener('submit', (event) => {
  const { target: form, submitter } = event;
  if (!form.matches('[data-keep]')) return;
  event.preventDefault();
  if (submitter) submitter.disabled = true;
  submit(form)
    .catch(() => complain(form, 'Evenkeel did not answer. What you typed is still here.'))
    .finally(() => submitter?.removeAttribute('disabled'));
});
document.addEventListener('click', ({ target }) => target.id === 'add-route' && addRoute());
document.addEventListener('input', ({ target }) => target.id === 'certificate' && void previewCertificate());
document.addEventListener('change', ({ target }) => {
  if (target.id === 'spec.protocol') followProtocol();
  if (target.id === 'spec.hostnames') void previewCertificate();
  if (target.type === 'file') void takeFile(target);
});
addEventListener('pageshow', followProtocol);
prepare();
