/** Lends the admin port the readers that the controller will use on what it stores. */
import type { Readers } from '../admin/parts.js';
import { Rejection } from '../api/editor.js';
import { MaterialError, readCertificates, readKeyPair, summarise } from '../plan/certificates.js';
import { Unreadable } from '../sources/folder/problem.js';
import { decodeText } from '../sources/folder/text.js';
import { parseYaml } from '../sources/folder/yaml.js';

/** One resource, from anyone who may sign in, and read beside all that the controller holds. */
const MAX_TOKENS = 200_000;

/** The messages name the keys of a Secret, which here are two fields. */
function refusingPem<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof MaterialError)) throw error;
    const message = error.message
      .replace(' in tls.crt', '')
      .replace('tls.crt', 'this')
      .replace('tls.key', 'this')
      .replace('; store', '; give');
    throw Rejection.invalid([{ path: [error.message.startsWith('tls.key') ? 'key' : 'certificate'], message }]);
  }
}

export const readers: Readers = {
  yaml(text) {
    try {
      return parseYaml({ text: decodeText(Buffer.from(text)), line: 1 }, MAX_TOKENS).map(({ value }) => value);
    } catch (error) {
      throw error instanceof Unreadable ? new Rejection(400, `line ${error.line ?? 1}: ${error.message}`) : error;
    }
  },
  certificate: (chain) => refusingPem(() => summarise(readCertificates(Buffer.from(chain), 'tls.crt')[0])),
  keyPair: (chain, key) => refusingPem(() => readKeyPair(Buffer.from(chain), Buffer.from(key))),
};
