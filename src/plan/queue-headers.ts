/** What nginx and the controller tell each other about a request that waits. Neither clients nor members see these. */
export const QUEUE_HEADERS = {
  /** The Balancer's key, the pool's name, the door, and what precedes `_STATUS` in the names of the refusals. */
  ticket: 'X-Evenkeel-Ticket',
  /** The members that were tried. It ends in a name, not an address, if nginx then found no further one. */
  tried: 'X-Evenkeel-Tried',
  client: 'X-Evenkeel-Client',
  scheme: 'X-Evenkeel-Scheme',
} as const;
