import { existsSync, readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';

/** Where Debian and Alpine, and so the nginx images, keep the certificates that they trust. */
export const USUAL_ROOTS_FILE = '/etc/ssl/certs/ca-certificates.crt';

const FILES = [USUAL_ROOTS_FILE, '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/ca-bundle.pem', '/etc/ssl/cert.pem'];

let roots: string | undefined;

/** The PEM certificates that this machine trusts, or Node's own on one that has none. Read once. */
export function systemRoots(): string {
  if (roots !== undefined) return roots;
  const file = FILES.find((path) => existsSync(path));
  return (roots = (file && readFileSync(file, 'utf8')) || `${rootCertificates.join('\n')}\n`);
}
