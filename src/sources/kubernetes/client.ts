import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import type { V1Status } from '@kubernetes/client-node';
import type { Credentials } from './credentials.js';

const REQUEST_TIMEOUT_MS = 30_000;
/** The kubelet replaces a token minutes before it expires. */
const CREDENTIALS_LIFETIME_MS = 60_000;
/** Below the idle limits of the load balancers that stand before API servers, some of which drop without a word. */
const IDLE_CONNECTION_MS = 20_000;

export interface Call {
  query?: Record<string, string | undefined>;
  body?: unknown;
  contentType?: string;
  accept?: string;
  /** For `request`, the time for all of it. For `stream`, the longest silence. */
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** The API server's refusal. */
export class ApiError extends Error {
  constructor(
    readonly code: number,
    readonly status: V1Status,
  ) {
    super(status.message ?? `the API server answered ${code}`);
  }
}

export function isRefusal(error: unknown, ...codes: number[]): error is ApiError {
  return error instanceof ApiError && codes.includes(error.code);
}

async function refusalOf(response: http.IncomingMessage): Promise<ApiError> {
  const code = response.statusCode ?? 0;
  const body = await text(response);
  try {
    return new ApiError(code, (JSON.parse(body) as V1Status | null) ?? {});
  } catch {
    return new ApiError(code, { message: `the API server answered ${code}: ${body.trim().slice(0, 200)}` });
  }
}

/** JSON calls to the API server, each with a deadline, over connections that are kept open. */
export class ApiClient {
  #agent?: http.Agent;
  #loaded?: { options: Promise<https.RequestOptions>; until: number };

  constructor(private readonly credentials: Credentials) {}

  async request<Answer>(method: string, path: string, call: Call = {}): Promise<Answer> {
    const { timeoutMs = REQUEST_TIMEOUT_MS } = call;
    // Told the deadline, the API server drops a write that its sender has given up on.
    const query = { timeout: `${timeoutMs}ms`, ...call.query };
    const body = await this.#exchange(method, path, { ...call, query }, timeoutMs, text);
    try {
      return JSON.parse(body) as Answer;
    } catch {
      // The parser's own message quotes the text, which may be a Secret.
      throw new Error(`the answer to ${method} ${path} is not JSON`);
    }
  }

  /** Undefined when there is no such object. */
  async find<Answer>(path: string, call?: Call): Promise<Answer | undefined> {
    try {
      return await this.request<Answer>('GET', path, call);
    } catch (error) {
      if (isRefusal(error, 404)) return undefined;
      throw error;
    }
  }

  /** Hands over each line of a response until it ends. What `onLine` throws ends it too, and is rethrown. */
  stream(path: string, call: Call, onOpen: () => void, onLine: (line: string) => void): Promise<void> {
    return this.#exchange('GET', path, call, call.timeoutMs ?? REQUEST_TIMEOUT_MS, async (response, deadline) => {
      onOpen();
      let rest = '';
      for await (const chunk of response.setEncoding('utf8') as AsyncIterable<string>) {
        deadline.refresh();
        const lines = chunk.split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop() ?? '';
        for (const line of lines) onLine(line);
      }
    });
  }

  close(): void {
    this.#agent?.destroy();
  }

  async #exchange<Result>(
    method: string,
    path: string,
    call: Call,
    timeoutMs: number,
    read: (response: http.IncomingMessage, deadline: NodeJS.Timeout) => Promise<Result>,
  ): Promise<Result> {
    const request = this.#send(method, path, call, await this.#options());
    let silence: Error | undefined;
    const deadline = setTimeout(() => {
      silence = new Error(`the API server gave no answer for ${Math.round(timeoutMs / 1000)} s`);
      request.destroy(silence);
      this.#dropIdleConnections();
    }, timeoutMs);
    try {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject);
      });
      if (response.statusCode === 401) this.#loaded = undefined;
      if ((response.statusCode ?? 0) >= 300) throw await refusalOf(response);
      return await read(response, deadline);
    } catch (error) {
      throw silence ?? error;
    } finally {
      clearTimeout(deadline);
    }
  }

  #send(method: string, path: string, call: Call, options: https.RequestOptions): http.ClientRequest {
    const body = call.body === undefined ? undefined : Buffer.from(JSON.stringify(call.body));
    const url = new URL(this.credentials.server);
    url.pathname = url.pathname.replace(/\/$/, '') + path;
    for (const [name, value] of Object.entries(call.query ?? {})) if (value) url.searchParams.set(name, value);
    const headers = {
      ...(options.headers as http.OutgoingHttpHeaders),
      'user-agent': 'evenkeel',
      accept: call.accept ?? 'application/json',
      // Unless told its length, Node does not frame the body of a DELETE.
      ...(body && { 'content-type': call.contentType ?? 'application/json', 'content-length': body.length }),
    };
    const transport = url.protocol === 'http:' ? http : https;
    return transport.request(url, { ...options, method, headers, signal: call.signal }).end(body);
  }

  #options(): Promise<https.RequestOptions> {
    if (this.#loaded && performance.now() < this.#loaded.until) return this.#loaded.options;
    const options = this.credentials.load().then(
      (loaded) => ({ ...loaded, agent: (this.#agent ??= keepingAlive(loaded.agent as http.Agent)) }),
      (error: unknown) => {
        this.#loaded = undefined;
        throw error;
      },
    );
    this.#loaded = { options, until: performance.now() + CREDENTIALS_LIFETIME_MS };
    return options;
  }

  /** What silenced one connection has probably silenced the others. */
  #dropIdleConnections(): void {
    for (const socket of Object.values(this.#agent?.freeSockets ?? {}).flat()) socket?.destroy();
  }
}

/**
 * The client library's agents, which know about proxies, close each connection after one request. They also hold the
 * certificates of the moment, which would override the fresh ones that come with each request.
 */
function keepingAlive(agent: http.Agent): http.Agent {
  const { options } = agent as https.Agent;
  for (const name of ['ca', 'cert', 'key'] as const) delete options[name];
  options.timeout = IDLE_CONNECTION_MS;
  return Object.assign(agent, { keepAlive: true });
}
