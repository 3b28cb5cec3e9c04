import { request } from '../support/client.js';

export const BALANCERS = '/api/namespaces/default/balancers';
export const SERVERS = '/api/namespaces/default/backendservers';

/** Gives `call(method, path, body, options)`. A body that is not text is sent as JSON. */
export function adminClient({ adminPort }, token) {
  return (method, path, body, { headers, ...options } = {}) =>
    request(adminPort, {
      method,
      path,
      body: typeof body === 'string' ? body : JSON.stringify(body),
      headers: {
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(token && { authorization: `Bearer ${token}` }),
        ...headers,
      },
      ...options,
    });
}

/** Posts a form as a browser without scripts would. */
export function postForm(call, path, fields, headers) {
  const type = { 'content-type': 'application/x-www-form-urlencoded' };
  return call('POST', path, new URLSearchParams(fields).toString(), { headers: { ...type, ...headers } });
}

export function rule(resources, verbs, group = 'evenkeel.dev') {
  return { apiGroups: [group], resources, verbs };
}
