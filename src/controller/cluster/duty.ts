/** Something that the leader keeps up in the cluster, beside status. */
export interface Duty {
  /** Resolves once what it looks after has been read from the cluster. */
  start(): Promise<void>;
  /** Resolves once this replica knows what status should say of it. It writes until `relieve`. */
  assume(): Promise<void>;
  relieve(): void;
}
