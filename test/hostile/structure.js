/** Splits a config as nginx's own reader does, written from its rules and not from our quoting. */
function* tokens(config) {
  const pattern = /\s+|#.*|(["'])(?:\\[^]|(?!\1)[^\\])*\1|[;{}]|(?:\\[^]|\$\{|[^\s;{\\])+/y;
  while (pattern.lastIndex < config.length) {
    const at = pattern.lastIndex;
    const [token] = pattern.exec(config) ?? [];
    if (token === undefined) throw new Error(`cannot read the config at: ${config.slice(at, at + 40)}`);
    if (!/^(\s|#)/.test(token)) yield token;
  }
}

/** Each directive as its name and its number of parameters, and each brace. Values are left out. */
export function structureOf(config) {
  const structure = [];
  let words = [];
  for (const token of tokens(config)) {
    if (![';', '{', '}'].includes(token)) {
      words.push(token);
      continue;
    }
    structure.push(`${/^[a-z_]+$/.test(words[0] ?? '') ? words[0] : ''}/${words.length}${token}`);
    words = [];
  }
  return structure;
}
