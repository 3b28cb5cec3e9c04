import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { scratchFolder } from './cleanup.js';

/** A certificate and its key as PEM: self-signed, and so usable as an authority, unless `issuer` is given. */
export function makeCertificate(names, { issuer, keyType = 'ec', days = 30 } = {}) {
  const cwd = scratchFolder();
  const alternatives = names.map((name) => `${isIP(name) ? 'IP' : 'DNS'}:${name}`).join(',');
  const args = ['req', '-x509', '-nodes', '-days', String(days), '-keyout', 'key', '-out', 'cert'];
  args.push('-subj', `/CN=${names[0].slice(0, 64)}`, '-addext', `subjectAltName=${alternatives}`);
  args.push('-newkey', ...(keyType === 'ec' ? ['ec', '-pkeyopt', 'ec_paramgen_curve:P-256'] : [keyType]));
  if (issuer) {
    writeFileSync(join(cwd, 'issuer'), issuer.cert + issuer.key);
    args.push('-CA', 'issuer', '-CAkey', 'issuer', '-addext', 'basicConstraints=CA:FALSE');
  }
  execFileSync('openssl', args, { cwd, stdio: 'pipe' });
  return { cert: readFileSync(join(cwd, 'cert'), 'utf8'), key: readFileSync(join(cwd, 'key'), 'utf8') };
}
