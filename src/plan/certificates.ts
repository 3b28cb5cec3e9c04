import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { timestamp } from '../api/conditions.js';
import type { CertificateSummary } from '../api/status.js';

/** Says what is wrong with the contents of a Secret or ConfigMap, and never repeats them. */
export class MaterialError extends Error {}

export interface Certificate {
  /** PEM, leaf first. */
  chain: string;
  /** PEM. */
  key: string;
  summary: CertificateSummary;
}

const MAX_CERTIFICATES = 500;

/** Finds PEM blocks whatever their line ends and indentation, and gives each in the form that OpenSSL wants. */
function pemBlocks(content: Buffer, label: RegExp): string[] {
  const blocks = content
    .toString('latin1')
    .matchAll(/-----BEGIN ([A-Z0-9 ]{1,40})-----([A-Za-z0-9+/=\s]*)-----END \1-----/g);
  return [...blocks]
    .filter(([, name = '']) => label.test(name))
    .map(([, name, body = '']) => {
      const lines = body.replace(/\s/g, '').match(/.{1,64}/g) ?? [];
      return `-----BEGIN ${name}-----\n${lines.join('\n')}\n-----END ${name}-----\n`;
    });
}

export function readCertificates(content: Buffer, field: string): [X509Certificate, ...X509Certificate[]] {
  const blocks = pemBlocks(content, /^CERTIFICATE$/);
  if (blocks.length > MAX_CERTIFICATES)
    throw new MaterialError(`${field} has more than ${MAX_CERTIFICATES} certificates`);
  if (blocks.length < content.toString('latin1').split('-----BEGIN CERTIFICATE-----').length - 1) {
    throw new MaterialError(`${field} has a certificate that is cut short or damaged; store the whole PEM file again`);
  }
  const [first, ...rest] = blocks.map((block, index) => {
    try {
      return new X509Certificate(block);
    } catch {
      throw new MaterialError(`certificate ${index + 1} in ${field} is damaged; store the whole PEM file again`);
    }
  });
  if (!first) throw new MaterialError(`${field} has no PEM certificate ("-----BEGIN CERTIFICATE-----")`);
  return [first, ...rest];
}

function readKey(content: Buffer): { pem: string; key: KeyObject } {
  if (content.includes('ENCRYPTED')) throw new MaterialError('tls.key is encrypted; store it without a passphrase');
  const [pem = ''] = pemBlocks(content, /PRIVATE KEY$/);
  try {
    return { pem, key: createPrivateKey(pem) };
  } catch {
    throw new MaterialError('tls.key has no readable PEM private key');
  }
}

export function summarise(leaf: X509Certificate): CertificateSummary {
  const names = (leaf.subjectAltName ?? '').split(', ').filter((name) => name.startsWith('DNS:'));
  return {
    dnsNames: names.map((name) => name.slice(4)),
    fingerprint: leaf.fingerprint256,
    notAfter: timestamp(new Date(leaf.validTo)),
  };
}

export function readKeyPair(chainFile: Buffer, keyFile: Buffer): Certificate {
  const certificates = readCertificates(chainFile, 'tls.crt');
  const [leaf] = certificates;
  const { pem, key } = readKey(keyFile);
  if (!leaf.checkPrivateKey(key)) {
    throw new MaterialError(
      'tls.key does not match the first certificate in tls.crt; store the key that it was issued for',
    );
  }
  return { chain: certificates.map(String).join(''), key: pem, summary: summarise(leaf) };
}
