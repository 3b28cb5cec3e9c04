/** Prints the locations of one server. Each gets its whole set of headers and error pages, since it inherits none. */
import { digest } from '../../plan/digest.js';
import { Unsupported } from '../capabilities.js';
import { lines, list, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { type Content, plainContent } from './content.js';
import { lastOfEachName } from './response/headers.js';
import type { Outfit } from './response/outfit.js';

export interface Match {
  exact: boolean;
  regex: boolean;
  path: Token;
}

interface Handler {
  statuses: readonly number[];
  /** Whether the target's status replaces the error's. */
  restarts: boolean;
  target: Token;
}

interface BodyView {
  headers: { name: Token; value: Token }[];
  recursive: boolean;
  errors: { statuses: Token; restarts: boolean; target: Token }[];
  body: Token;
}

const render = template<Match & BodyView & { internal: boolean }>(import.meta.url, 'location');

/** Every route repeats the Balancer's settings, and every Balancer waits while nginx reads them. */
const MAX_MEBIBYTES = 4;

/** Gives each status to the first handler that has it. */
function errorsView(handlers: readonly Handler[]): BodyView['errors'] {
  const taken = new Set<number>();
  return handlers.flatMap(({ statuses, ...handler }) => {
    const free = statuses.filter((status) => !taken.has(status) && taken.add(status));
    return free.length > 0 ? [{ ...handler, statuses: list(free.map(String).map(word)) }] : [];
  });
}

export class Locations {
  readonly #printed: Token[] = [];
  readonly #internalPaths = new Set<string>();
  #length = 0;

  /** nginx tries patterns in the order in which they are added. */
  add(match: Match, content: Content, outfit: Outfit): void {
    this.#print(render({ ...match, ...this.#bodyView(content, outfit), internal: false }));
    this.#addFallbacks(content, outfit);
  }

  /** Gives the location's path, which is the same for the same text. No request has one: its slashes are merged. */
  addInternal(content: Content, outfit: Outfit): Token {
    const view = { ...this.#bodyView(content, outfit), exact: true, regex: false, internal: true };
    const name = `//${digest(String(render({ ...view, path: word('//') })))}`;
    if (!this.#internalPaths.has(name)) {
      this.#internalPaths.add(name);
      this.#print(render({ ...view, path: word(name) }));
      this.#addFallbacks(content, outfit);
    }
    return word(name);
  }

  render(): Token {
    return lines(this.#printed);
  }

  #addFallbacks({ fallbacks }: Content, outfit: Outfit): void {
    for (const { name, content, refusal } of fallbacks) {
      const match = { exact: false, regex: false, path: word(name) };
      this.add(match, content, refusal ? { ...outfit, expires: undefined } : outfit);
    }
  }

  #bodyView({ directives, responseHeaders, fallbacks }: Content, outfit: Outfit): BodyView {
    const attempts = fallbacks.map(({ name, statuses }) => ({ statuses, restarts: true, target: word(name) }));
    const pages = outfit.pages.map((page) => ({
      statuses: page.statuses,
      restarts: false,
      target: this.addInternal(plainContent(page.directives), { ...outfit, pages: [] }),
    }));
    const headers = [...lastOfEachName([...responseHeaders, ...outfit.headers]), ...outfit.furtherHeaders];
    return {
      headers: headers.map(([name, value]) => ({ name: word(name), value })),
      recursive: attempts.some(({ statuses }) => statuses.length > 0),
      errors: errorsView([...attempts, ...pages]),
      body: lines([outfit.directives, outfit.expires, directives]),
    };
  }

  #print(location: Token): void {
    this.#printed.push(location);
    this.#length += String(location).length;
    if (this.#length <= MAX_MEBIBYTES * 2 ** 20) return;
    const fix = 'shorten the lists that all routes inherit, or split the Balancer';
    throw new Unsupported(
      ['spec', 'routes'],
      `with their settings they make over ${MAX_MEBIBYTES} MiB of config; ${fix}`,
    );
  }
}
