/**
 * nginx lets servers resume each other's TLS sessions when they have the same certificate and their client authorities
 * have the same names, whatever the authorities' keys. A resumed session is not verified again. One more name in each
 * list of authorities keeps the sessions apart, and ends them when the authorities change.
 */
import { createHash } from 'node:crypto';

const [INTEGER, BITS, OBJECT_ID, TEXT, TIME, SEQUENCE, SET] = [0x02, 0x03, 0x06, 0x0c, 0x17, 0x30, 0x31];

/** One DER value of under 256 bytes. */
function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  return Buffer.concat([Buffer.from([tag, ...(content.length < 128 ? [] : [0x81]), content.length]), content]);
}

const ED25519 = der(SEQUENCE, der(OBJECT_ID, Buffer.from([0x2b, 0x65, 0x70])));
const COMMON_NAME = der(OBJECT_ID, Buffer.from([0x55, 0x04, 0x03]));
const LONG_AGO = der(TIME, Buffer.from('700101000000Z'));

/** A PEM certificate that only carries a name. It has expired, and its key is a hash, whose private half nobody has. */
export function sessionMarker(id: string): string {
  const name = der(SEQUENCE, der(SET, der(SEQUENCE, COMMON_NAME, der(TEXT, Buffer.from(`evenkeel ${id}`)))));
  const key = der(SEQUENCE, ED25519, der(BITS, Buffer.alloc(1), createHash('sha256').update(id).digest()));
  const validity = der(SEQUENCE, LONG_AGO, LONG_AGO);
  const body = der(SEQUENCE, der(INTEGER, Buffer.from([1])), ED25519, name, validity, name, key);
  const text = der(SEQUENCE, body, ED25519, der(BITS, Buffer.alloc(2))).toString('base64');
  return `-----BEGIN CERTIFICATE-----\n${text.replace(/.{64}(?!$)/g, '$&\n')}\n-----END CERTIFICATE-----\n`;
}
