import ipaddr from 'ipaddr.js';
import type { Access } from '../api/settings/access.js';

/** The family and the network's bits, so that one range holds another exactly when it is a prefix of it. */
function bitsOf(range: string): string {
  const [ip = '', length] = range.split('/');
  const address = ipaddr.parse(ip);
  const bits = address.toByteArray().map((byte) => byte.toString(2).padStart(8, '0'));
  return address.kind() + bits.join('').slice(0, Number(length ?? Infinity));
}

function within(ranges: readonly string[], outer: readonly string[]): string[] {
  const networks = new Set(outer.map(bitsOf));
  const lengths = [...new Set([...networks].map(({ length }) => length))];
  return ranges.filter((range) => {
    const bits = bitsOf(range);
    return lengths.some((length) => networks.has(bits.slice(0, length)));
  });
}

/** One list that lets in exactly those whom both let in. Two ranges are either apart or one within the other. */
export function bothOf(a: Access, b: Access): Access {
  const shared = a.allow && b.allow && [...new Set([...within(a.allow, b.allow), ...within(b.allow, a.allow)])];
  return { allow: shared ?? a.allow ?? b.allow, deny: [...(a.deny ?? []), ...(b.deny ?? [])] };
}
