import type { BackendServerStatus, BalancerStatus } from './status.js';

export const GROUP = 'evenkeel.dev';
export const VERSION = 'v1';
export const API_VERSION = `${GROUP}/${VERSION}`;

/** The class of an install that names none, and of a Balancer that names none. */
export const DEFAULT_CLASS = 'evenkeel';

/** `namespace/name`. */
export type Key = string;

export interface Metadata {
  name: string;
  namespace: string;
  /** Differs when a resource is deleted and created again. */
  uid: string;
  /** Grows whenever `spec` changes. */
  generation: number;
  creationTimestamp: string;
  resourceVersion?: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
}

interface Stored<Kind extends string, Status> {
  apiVersion: string;
  kind: Kind;
  metadata: Metadata;
  /** As the user wrote it. Only `parseSpec` makes it trustworthy. */
  spec: unknown;
  status?: Status;
  /** Set while the file that held this resource cannot be read: file, line and reason. `spec` is what it last held. */
  unreadable?: string;
  /** Set in a cluster if one of its field managers is Argo CD, which may leave no other mark. */
  writtenByArgo?: true;
}

export type Balancer = Stored<'Balancer', BalancerStatus>;
export type BackendServer = Stored<'BackendServer', BackendServerStatus>;
export type Resource = Balancer | BackendServer;

/** The contents of a Secret or ConfigMap, decoded. */
export type Data = Readonly<Record<string, Buffer>>;

/** A Secret or ConfigMap that a Balancer names. */
export interface Reference {
  kind: 'Secret' | 'ConfigMap';
  key: Key;
}

/** What Evenkeel needs of a Service. */
export interface Service {
  /** `name` is the empty string for a Service's only, unnamed port. */
  ports: { name: string; port: number; protocol: string }[];
  externalName?: string;
  headless?: true;
  /** The first is the Service's primary family. */
  ipFamilies?: string[];
}

/** What Evenkeel needs of an EndpointSlice, with Kubernetes' defaults for absent conditions filled in. */
export interface EndpointSlice {
  addressType: string;
  ports: { name: string; port?: number; protocol: string }[];
  /** `target` identifies the pod, which a dual-stack Service lists once per family. */
  endpoints: { address: string; ready: boolean; serving: boolean; terminating: boolean; target?: string }[];
}

export function keyOf(metadata: { namespace: string; name: string }): Key {
  return `${metadata.namespace}/${metadata.name}`;
}

export function splitKey(key: Key): { namespace: string; name: string } {
  const [namespace = '', name = ''] = key.split('/');
  return { namespace, name };
}
