import { createHash } from 'node:crypto';
import type { Agent, RequestOptions } from 'node:https';
import { type Editor, Rejection, type SignIn } from '../../api/editor.js';
import { ApiClient } from './client.js';
import type { Credentials } from './credentials.js';
import { ask, KubernetesEditor } from './editor.js';

/** How long a token and the answers about its rights are trusted. Writes are judged afresh each time. */
const TRUST_MS = 10_000;
/** Tokens that are being checked or trusted. Past this, new ones are refused, which spares the API server. */
const MAX_TOKENS = 1000;
const MAX_CONNECTIONS = 16;

/** The way to the API server with nothing of the controller's identity: no certificate, password or impersonation. */
function anonymous(credentials: Credentials): () => Promise<RequestOptions> {
  let shared: Agent | undefined;
  return async () => {
    const { ca, servername, rejectUnauthorized, agent } = await credentials.load();
    if (!shared) {
      shared = Object.assign(agent as Agent, { maxSockets: MAX_CONNECTIONS });
      for (const name of ['cert', 'key', 'pfx', 'passphrase'] as const) delete shared.options[name];
    }
    return { ca, servername, rejectUnauthorized, agent: shared };
  };
}

async function editorFor(client: ApiClient): Promise<Editor> {
  type Review = { status: { userInfo: { username: string } } };
  const review = await ask<Review>(client, 'POST', '/apis/authentication.k8s.io/v1/selfsubjectreviews', { body: {} });
  return new KubernetesEditor(client, review.status.userInfo.username);
}

/** Lets in whoever has a token that the API server accepts. It takes no right of the controller's own. */
export function kubernetesSignIn(credentials: Credentials): SignIn {
  const connect = anonymous(credentials);
  const editors = new Map<string, Promise<Editor>>();
  /** Digests of the tokens that were accepted last, so that a flood of others does not lock their users out. */
  const accepted = new Set<string>();
  const check = async (token: string, digest: string): Promise<Editor> => {
    const headers = { authorization: `Bearer ${token}` };
    const editor = await editorFor(
      new ApiClient({ ...credentials, load: async () => ({ ...(await connect()), headers }) }),
    );
    accepted.delete(digest);
    if (accepted.add(digest).size > MAX_TOKENS) accepted.delete(accepted.values().next().value ?? '');
    return editor;
  };
  return async (token) => {
    if (token === undefined) throw new Rejection(401, 'a Kubernetes token is needed, as "Authorization: Bearer TOKEN"');
    const digest = createHash('sha256').update(token).digest('base64');
    const known = editors.get(digest);
    if (known) return known;
    if (editors.size >= MAX_TOKENS && !accepted.has(digest))
      throw new Rejection(503, 'too many are signing in; try again in a few seconds');
    const editor = check(token, digest);
    editors.set(digest, editor);
    setTimeout(() => editors.delete(digest), TRUST_MS).unref();
    return editor;
  };
}
