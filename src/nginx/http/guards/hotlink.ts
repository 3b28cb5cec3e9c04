import { normaliseHostname } from '../../../api/address.js';
import type { Hotlink } from '../../../api/settings/hotlink.js';
import { nameTableSizes } from '../../config/tables.js';
import type { RenderContext } from '../../context.js';
import { type Token, type Variable, word } from '../../quote.js';
import { template } from '../../template.js';
import { sharedVariable } from '../variables.js';

interface HotlinkView {
  bucket: number;
  allowMissing: boolean;
  referrers: Token[];
  foreign: Variable;
}

const render = template<HotlinkView>(import.meta.url, 'hotlink');
const isForeign = sharedVariable(import.meta.url, 'foreign');

export function renderHotlink({ referrers, allowMissing }: Hotlink, context: RenderContext): Token {
  const names = [...new Set(referrers.map((name) => normaliseHostname(name) ?? name))];
  return render({
    bucket: nameTableSizes(names).bucket,
    allowMissing,
    // nginx ignores the case of a name. In capitals, a host called "none" is not its keyword.
    referrers: names.map((name) => word(name.toUpperCase())),
    foreign: isForeign(context),
  });
}
