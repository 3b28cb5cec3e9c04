import { readFileSync } from 'node:fs';

/**
 * Whether any of the UDP sockets on these local ports holds datagrams that its owner has not read. UDP has no flow
 * control, but nginx shares our network namespace, and Linux shows its sockets. Elsewhere the answer is always no.
 */
export function hasUnread(ports: ReadonlySet<number>): boolean {
  let table: string;
  try {
    table = readFileSync('/proc/net/udp', 'latin1');
  } catch {
    return false;
  }
  const backlogged = table.matchAll(/^ *\d+: \w{8}:(\w{4}) \S+ \w\w \w{8}:(?!0{8})/gm);
  return [...backlogged].some(([, port = '']) => ports.has(Number.parseInt(port, 16)));
}
