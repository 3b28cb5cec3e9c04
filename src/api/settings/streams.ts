import { z } from 'zod';
import { HTTP_PROTOCOLS, onlyFor } from '../protocols.js';

const udpSchema = z.strictObject({
  requests: z
    .int()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe("The datagrams of one client after which a member is chosen anew. All of a session's unless set."),
  responses: z
    .int()
    .min(0)
    .max(1_000_000)
    .optional()
    .describe(
      'The datagrams that a member sends for each one it gets. The session ends once all have come. Unless set, it ends at timeouts.idle.',
    ),
});

/** The pool settings of connections and datagrams that are passed on unread. */
export const streamSettings = {
  udp: onlyFor(['UDP'], udpSchema).optional().describe('Where a UDP session ends.'),
  sendProxyProtocol: onlyFor(['TCP', 'TLS', 'TLSPassthrough'], z.boolean())
    .optional()
    .describe("Starts each connection to a member with a PROXY protocol version 1 header, for the client's address."),
  connectionPinning: onlyFor(HTTP_PROTOCOLS, z.boolean())
    .optional()
    .describe(
      'Gives each client connection a backend connection of its own, as NTLM needs. Requests are then passed on unread, so routes and HTTP settings are refused.',
    ),
};
