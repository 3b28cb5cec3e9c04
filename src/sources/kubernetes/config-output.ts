import { isUtf8 } from 'node:buffer';
import type { V1ConfigMap } from '@kubernetes/client-node';
import type { ConfigOutput } from '../cluster.js';
import { NamedObject } from './named-object.js';
import type { ApiConnection } from './watch.js';

/** The ConfigMap has no owner: the nginx that mounts it is not part of the install, and may outlast it. */
export class KubernetesConfigOutput implements ConfigOutput {
  readonly #configMap: NamedObject<V1ConfigMap>;

  constructor(
    connection: ApiConnection,
    namespace: string,
    readonly name: string,
  ) {
    this.#configMap = new NamedObject(connection, 'ConfigMap', namespace, name);
  }

  follow(onChange: () => void): Promise<void> {
    return this.#configMap.follow(onChange);
  }

  keep(files: Readonly<Record<string, Buffer | string>>): Promise<void> {
    const data: Record<string, string> = {};
    const binaryData: Record<string, string> = {};
    for (const [name, content] of Object.entries(files)) {
      if (typeof content === 'string' || isUtf8(content)) data[name] = content.toString();
      else binaryData[name] = content.toString('base64');
    }
    return this.#configMap.keep({ data, binaryData });
  }
}
