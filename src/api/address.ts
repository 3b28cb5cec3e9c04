import { isIPv4, isIPv6 } from 'node:net';
import { domainToASCII } from 'node:url';
import ipaddr from 'ipaddr.js';

export type Address =
  | { kind: 'ip'; ip: string; port?: number }
  | { kind: 'name'; name: string; port?: number }
  | { kind: 'unix'; path: string };

const LABEL = /^[a-z0-9_]([a-z0-9_-]{0,61}[a-z0-9_])?$/;

/** Lower case, ASCII (punycode) and no trailing dot; undefined when `text` is no DNS name. */
export function normaliseName(text: string): string | undefined {
  // URL rules decode percent escapes, stop at a slash and read `1.2` as an address, so they see only non-ASCII names.
  if (/[^\w.\u0080-\u{10ffff}-]/u.test(text)) return undefined;
  const name = (/^[\w.-]*$/.test(text) ? text.toLowerCase() : domainToASCII(text)).replace(/\.$/, '');
  return name.length <= 253 && name.split('.').every((label) => LABEL.test(label)) ? name : undefined;
}

/** As `normaliseName`, and a leading `*.` is allowed. */
export function normaliseHostname(text: string): string | undefined {
  if (!text.startsWith('*.')) return normaliseName(text);
  const name = normaliseName(text.slice(2));
  return name !== undefined && name.length <= 251 ? `*.${name}` : undefined;
}

/** One spelling per address. An IPv4-mapped IPv6 address becomes the IPv4 address that it reaches. */
export function normaliseIp(ip: string): string {
  return isIPv4(ip) ? ip : ipaddr.process(ip).toString();
}

/** Reads `spec.address` of a BackendServer. A name keeps its trailing dot, which turns off search domains. */
export function parseAddress(text: string): Address | undefined {
  if (text.startsWith('unix:')) {
    return /^unix:\/[\w./@+-]{1,102}$/.test(text) ? { kind: 'unix', path: text.slice(5) } : undefined;
  }
  const [, bracketed, host, digits] = /^(?:\[([0-9a-fA-F:.]+)\]|([^:[\]]+))(?::(\d{1,5}))?$/.exec(text) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (port !== undefined && (port < 1 || port > 65535)) return undefined;
  if (bracketed !== undefined) return isIPv6(bracketed) ? { kind: 'ip', ip: normaliseIp(bracketed), port } : undefined;
  if (host === undefined) return undefined;
  if (isIPv4(host)) return { kind: 'ip', ip: host, port };
  const name = normaliseName(host);
  // Resolvers read `127.1` and `0x7f000001` as addresses.
  if (name === undefined || /(^|\.)(\d+|0x[0-9a-f]*)$/.test(name)) return undefined;
  return { kind: 'name', name: host.endsWith('.') ? `${name}.` : name, port };
}

/** `10.0.0.1:80` or `[::1]:80`. */
export function joinHostPort(host: string, port: number): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isCidr(text: string): boolean {
  const [ip = '', bits, ...rest] = text.split('/');
  const most = isIPv4(ip) ? 32 : isIPv6(ip) && !ip.includes('%') ? 128 : undefined;
  if (most === undefined || rest.length > 0) return false;
  return bits === undefined || (/^(0|[1-9]\d{0,2})$/.test(bits) && Number(bits) <= most);
}
