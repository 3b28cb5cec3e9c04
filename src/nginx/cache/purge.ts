/** The method PURGE. nginx checks who asks, and the controller does the work on every replica. */
import type { Cache } from '../../api/settings/cache.js';
import { renderAccess } from '../access.js';
import { type Content, type Place, plainContent } from '../http/content.js';
import { purgeSocket } from '../pass/sockets.js';
import { type Token, word } from '../quote.js';
import { template } from '../template.js';

const renderMethod = template<{ name: Token }>(import.meta.url, 'purge-method');
const render = template<{ access: Token; controller: Token; key: Token }>(import.meta.url, 'purge');

export function renderPurge({ allow }: NonNullable<Cache['purge']>, { plan, route, context }: Place): Content {
  const name = `@purge_${route.index ?? 'rest'}`;
  const directives = render({
    access: renderAccess({ allow }),
    controller: word(`http://unix:${purgeSocket(context.environment.layout)}`),
    key: word(plan.key),
  });
  return {
    directives: renderMethod({ name: word(name) }),
    responseHeaders: new Map(),
    fallbacks: [{ name, statuses: [], content: plainContent(directives) }],
  };
}
