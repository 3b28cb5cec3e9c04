import { join } from 'node:path';
import { digest } from '../plan/digest.js';
import type { MembersOf } from '../plan/members.js';
import type { Listener } from '../plan/model.js';
import type { Capabilities } from './capabilities.js';
import type { Layout } from './layout.js';
import { literal, type Token } from './quote.js';
import type { Tuning } from './tuning.js';

/** What is the same for every Balancer and every revision. */
export interface Environment {
  capabilities: Capabilities;
  layout: Layout;
  tuning: Tuning;
  /** The address to listen on. Undefined for all of them. */
  bind?: string;
  /** Whether this machine has IPv6. */
  ipv6: boolean;
  /** The loopback port of the SRV responder. Undefined when members are to be written into the config. */
  responderPort?: number;
  membersOf: MembersOf;
  /** Undefined for a config that is rendered for an nginx elsewhere. */
  managed?: { asRoot: boolean; countsTraffic: boolean };
  /** Where an nginx elsewhere finds Secrets, as `NAMESPACE/NAME/KEY`. When set, their contents are not rendered. */
  secretsFolder?: string;
}

export type Block = 'http' | 'stream';

/** What a view may ask for while one Balancer is rendered, and what it leaves beside the text. */
export class RenderContext {
  /** By path below the layout's `files`. */
  readonly files = new Map<string, Buffer | string>();
  /** Directives that the config needs once, however many Balancers use them. */
  readonly shared: Record<Block, Map<string, Token>> = { http: new Map(), stream: new Map() };
  /** Dynamic modules to load, by their configure name. */
  readonly modules = new Set<string>();

  constructor(
    readonly environment: Environment,
    /** The listeners that this Balancer is on. */
    private readonly listeners: readonly Listener[],
  ) {}

  listener(transport: Listener['transport'], port: number): Listener {
    const found = this.listeners.find((listener) => listener.transport === transport && listener.port === port);
    if (!found) throw new Error(`the revision has no listener on ${transport} port ${port}`);
    return found;
  }

  /** Has `content` on disk before nginx reads the config, and gives its path. New content means a new path. */
  file(content: Buffer | string, extension: string): Token {
    const name = `${digest(content)}.${extension}`;
    this.files.set(name, content);
    return literal(join(this.environment.layout.files, name));
  }

  /** As `file`, for what comes from one key of a Secret. */
  secretFile(secret: { namespace: string; name: string }, key: string, content: string): Token {
    const { secretsFolder } = this.environment;
    return secretsFolder === undefined
      ? this.file(content, key)
      : literal(join(secretsFolder, secret.namespace, secret.name, key));
  }

  /** As `file`, for a folder of files. Gives the folder's path, unquoted. */
  folder(contents: ReadonlyMap<string, Buffer | string>): string {
    const folder = digest(JSON.stringify([...contents].map(([name, content]) => [name, digest(content)])));
    for (const [name, content] of contents) this.files.set(`${folder}/${name}`, content);
    return join(this.environment.layout.files, folder);
  }

  /** Puts `directives` at the top of a block, once. The same `name` must always come with the same directives. */
  share(block: Block, name: string, directives: Token): void {
    this.shared[block].set(name, directives);
  }
}
