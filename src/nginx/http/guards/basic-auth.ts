import type { BasicAuth } from '../../../api/settings/auth.js';
import { material } from '../../../plan/materials.js';
import { type Token, value } from '../../quote.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';

const render = template<{ realm: Token; passwords: Token }>(import.meta.url, 'basic-auth');

export function renderBasicAuth({ plan, context }: Place, { secretName, realm }: BasicAuth): Token {
  const secret = { namespace: plan.metadata.namespace, name: secretName };
  const passwords = context.secretFile(secret, 'auth', material(plan.materials, 'passwords', secretName));
  return render({ realm: value(realm), passwords });
}
