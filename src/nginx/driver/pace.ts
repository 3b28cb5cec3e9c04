/** Reloads follow each other at least this far apart, so that a burst of edits becomes one. */
const LEAST_GAP_MS = 200;

/** So many sets of old workers may be finishing their connections before reloads slow down. */
const FREE_GENERATIONS = 4;

/** At the slowest pace, so many reloads fit into the time for which old workers may live. */
const RELOADS_PER_SHUTDOWN_TIMEOUT = 20;

/**
 * How long after one reload the next may start.
 *
 * Each reload leaves a set of old workers alive for as long as a client holds a connection to them. Ending them
 * early would cut WebSockets, so their number is bounded by slowing down instead.
 */
export function reloadGap(oldGenerations: number, shutdownTimeoutMs: number): number {
  const backedOff = LEAST_GAP_MS * 2 ** Math.max(0, oldGenerations - FREE_GENERATIONS);
  return Math.max(LEAST_GAP_MS, Math.min(backedOff, shutdownTimeoutMs / RELOADS_PER_SHUTDOWN_TIMEOUT));
}
