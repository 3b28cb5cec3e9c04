// Keeps the parts of a page that are marked data-live up to date, by fetching the page again.
const INTERVAL_MS = 2000;
const TIMEOUT_MS = 15_000;

const pulse = document.getElementById('pulse');
let timer;
let latest = 0;

function copyAttributes(node, fresh) {
  for (const { name } of Array.from(node.attributes)) {
    // Whether a <details> is open is the reader's choice.
    if (!fresh.hasAttribute(name) && name !== 'open') node.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
}

/** Changes nodes in place, so that focus, selection and scrolling stay where they are. */
function morph(node, fresh) {
  if (node.isEqualNode(fresh)) return;
  // Focus must not stay on a button that has come to mean something else.
  const same =
    node.nodeName === fresh.nodeName &&
    node.id === fresh.id &&
    (node.nodeName !== 'BUTTON' || node.value === fresh.value);
  if (!same) return node.replaceWith(fresh);
  if (node.nodeType !== Node.ELEMENT_NODE) return void (node.nodeValue = fresh.nodeValue);
  copyAttributes(node, fresh);
  const [children, wanted] = [Array.from(node.childNodes), Array.from(fresh.childNodes)];
  wanted.forEach((child, index) => (children[index] ? morph(children[index], child) : node.append(child)));
  for (const child of children.slice(wanted.length)) child.remove();
}

function report(tone, text) {
  pulse.hidden = false;
  pulse.className = `badge ${tone}`;
  if (pulse.textContent !== text) pulse.textContent = text;
}

function refreshIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(() => void refresh(), delay);
}

async function refresh() {
  clearTimeout(timer);
  if (document.hidden) return;
  const turn = ++latest;
  const began = performance.now();
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (turn !== latest) return;
    if ([401, 403, 404].includes(response.status)) return location.replace(location.pathname + location.search);
    if (!response.ok) throw new Error(response.statusText);
    for (const region of document.querySelectorAll('[data-live]')) morph(region, page.getElementById(region.id));
    report('good', 'Live');
  } catch {
    report('bad', 'Not updating');
  }
  // A page that is slow to make is asked for less often.
  if (turn === latest) refreshIn(Math.min(TIMEOUT_MS, INTERVAL_MS + 5 * (performance.now() - began)));
}

function searchAsTyped(input) {
  input.addEventListener('input', () => {
    const url = new URL(location.href);
    url.searchParams.set('q', input.value);
    url.searchParams.delete('page');
    history.replaceState(null, '', url);
    latest++;
    refreshIn(150);
  });
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
}

if (document.querySelector('[data-live]')) {
  const url = new URL(location.href);
  url.searchParams.delete('done');
  history.replaceState(null, '', url);
  report('good', 'Live');
  refreshIn(INTERVAL_MS / 2);
  document.addEventListener('visibilitychange', () => void refresh());
  document.querySelectorAll('input[type=search]').forEach(searchAsTyped);
}
