/** What the pages of both kinds say about a resource's status. */
import { normaliseHostname } from '../../../api/address.js';
import type { Resource } from '../../../api/resources.js';
import type { CertificateSummary, Condition } from '../../../api/status.js';
import { certificateHealth, type Health, needsAttention } from './health.js';
import { badge, card, type Content, facts, type Html, html, notice } from './html.js';
import { sentence, someOf, spaced, when } from './words.js';

/** When it holds, when it does not, and when that is not known. */
const PLAIN_WORDS: Record<string, [string, string, string?]> = {
  Accepted: ['The settings are valid', 'The settings are not accepted'],
  ResolvedRefs: [
    'All that it refers to exists',
    'Something that it refers to is missing or unusable',
    'What it refers to has not been checked',
  ],
  Programmed: ['nginx runs this version', 'nginx does not run this version'],
  Ready: ['It is ready', 'It is not ready'],
  Published: ['Its config is published', 'Its config is not published'],
};

/** Stalled only repeats Accepted, for tools. A message is shown where it first appears. */
export function conditionsCard({ kind, status }: Resource): Html {
  const conditions = (status?.conditions ?? []).filter(({ type }) => type !== 'Stalled');
  const item = ({ type, status: holds, reason, message, lastTransitionTime }: Condition, index: number): Html => {
    const [yes, no, unknown = `${spaced(type)} is not known`] = PLAIN_WORDS[type] ?? [
      spaced(type),
      `Not ${spaced(type).toLowerCase()}`,
    ];
    const tone = holds === 'True' ? 'good' : holds === 'Unknown' || reason === 'Pending' ? 'idle' : 'bad';
    const isNew = conditions.findIndex((other) => other.message === message) === index;
    const telling = isNew && (holds !== 'True' || (type === 'Ready' && kind === 'BackendServer'));
    return html`<li class="${tone}" title="${type}=${holds} (${reason})">
      <span>${holds === 'True' ? yes : holds === 'False' ? no : unknown}</span>
      ${when(lastTransitionTime)} ${telling && html`<p>${sentence(message)}</p>`}
    </li>`;
  };
  const list = html`<ul class="checks">
    ${conditions.map(item)}
  </ul>`;
  return card('Conditions', conditions.length > 0 ? list : html`<p class="empty">It has not been looked at yet.</p>`);
}

export function healthNotice(health: Health): Content {
  return needsAttention(health) && health.why && notice(health.tone, `${health.label}.`, sentence(health.why));
}

/** A wildcard in a certificate stands for one label. */
function isCovered(hostname: string, names: readonly string[]): boolean {
  const name = normaliseHostname(hostname) ?? hostname;
  return names.some((given) => [name, name.replace(/^[^.]+/, '*')].includes(given.toLowerCase()));
}

export function certificateFacts(summary: CertificateSummary, hostnames: readonly string[]): Html {
  const { dnsNames, notAfter, fingerprint } = summary;
  const uncovered = hostnames.filter((hostname) => !isCovered(hostname, dnsNames));
  const health = certificateHealth(summary);
  return facts({
    Names: html`${someOf(dnsNames, 20) || 'None'}
    ${uncovered.length > 0 && html`<p class="why warn">Browsers will not accept it for ${someOf(uncovered, 3)}.</p>`}`,
    Expires: html`${notAfter.slice(0, 10)}, ${when(notAfter)} ${needsAttention(health) && badge(health)}`,
    'SHA-256': html`<code class="fingerprint">${fingerprint}</code>`,
  });
}
