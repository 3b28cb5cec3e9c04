import { randomBytes } from 'node:crypto';

const LIFETIME_MS = 12 * 3_600_000;
const MAX_SESSIONS = 2000;
const MAX_PER_USER = 50;

interface Session {
  token: string;
  user: string | undefined;
  expiry: NodeJS.Timeout;
}

/** The tokens of those who have signed in, in memory only. A browser gets a random id, and never the token back. */
export class Sessions {
  readonly #sessions = new Map<string, Session>();

  /** Past a limit the oldest session ends, and the user's own before anybody else's. */
  open(token: string, user: string | undefined): string {
    const own = [...this.#sessions].filter(([, session]) => session.user === user);
    if (own.length >= MAX_PER_USER) this.close(own[0]?.[0]);
    if (this.#sessions.size >= MAX_SESSIONS) this.close(this.#sessions.keys().next().value);
    const id = randomBytes(32).toString('base64url');
    this.#sessions.set(id, { token, user, expiry: setTimeout(() => this.close(id), LIFETIME_MS).unref() });
    return id;
  }

  tokenOf(id = ''): string | undefined {
    return this.#sessions.get(id)?.token;
  }

  close(id = ''): void {
    clearTimeout(this.#sessions.get(id)?.expiry);
    this.#sessions.delete(id);
  }
}
