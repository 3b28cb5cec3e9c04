/** Reads YAML as kubectl does, within limits. The parser's own messages quote the text, so none is passed on. */
import { Composer, type CST, type ErrorCode, isAlias, isMap, isNode, isScalar, isSeq } from 'yaml';
import { Lexer, LineCounter, type Node, Parser, type ScalarTag, type YAMLMap } from 'yaml';
import type { FieldPath } from '../../api/fault.js';
import { isRecord } from '../../api/outline.js';
import { Unreadable } from './problem.js';
import { countBreaks, type Section } from './text.js';

const MAX_TOKENS = 500_000;
/** Those that can begin a list or a mapping. */
const OPENERS = new Set(['[', '{', '-', '?', ':']);
const MAX_DEPTH = 64;
const TOO_DEEP = `is nested more than ${MAX_DEPTH} levels deep`;
/** What aliases may add to a document, counted in characters and values. */
const MAX_ALIASED = 1_000_000;

export interface YamlDocument {
  /** Plain JSON. */
  value: unknown;
  /** The line of a field or, if it is not there, of the nearest field around it. */
  lineOf(path: FieldPath): number;
}

/** Where Kubernetes keeps to YAML 1.1. */
const OLDER_SCALARS: ScalarTag[] = [
  { tag: 'tag:yaml.org,2002:bool', default: true, test: /^(y|Y|yes|Yes|YES|on|On|ON)$/, resolve: () => true },
  { tag: 'tag:yaml.org,2002:bool', default: true, test: /^(n|N|no|No|NO|off|Off|OFF)$/, resolve: () => false },
  { tag: 'tag:yaml.org,2002:int', default: true, test: /^0[0-7]+$/, resolve: (text) => parseInt(text, 8) },
];

const MISALIGNED = 'check the indentation, and put a value that contains ": " in quotes';

const ADVICE: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape; use single quotes',
  BAD_INDENT: 'check the indentation, and that each "[" and "{" above is closed',
  BAD_SCALAR_START: 'put a value that starts with this character in quotes',
  BLOCK_AS_IMPLICIT_KEY: MISALIGNED,
  MISSING_CHAR: 'a closing quote or bracket, a ":", a "," or a "-" is missing here or above',
  MULTILINE_IMPLICIT_KEY: 'a field needs ": " after its name; check the indentation too',
  TAB_AS_INDENT: 'indent with spaces, not tabs',
};

/** How many tokens a lexeme counts as, by the memory that the parser takes for it. It builds text piece by piece. */
function weightOf(lexeme: string): number {
  if (lexeme.length === 1) return OPENERS.has(lexeme) ? 3 : 1;
  return Math.max(1, lexeme.length >> 3) + countBreaks(lexeme);
}

function* boundedTokens(
  text: string,
  most: number,
  parser: Parser,
  refuse: (message: string) => never,
): Generator<CST.Token> {
  let count = 0;
  let strays = 0;
  for (const lexeme of new Lexer().lex(text)) {
    count += weightOf(lexeme);
    if (count > most) refuse(`the document has more than ${most} YAML tokens; split it with "---", or shorten it`);
    if (parser.stack.length > MAX_DEPTH) refuse(TOO_DEEP);
    for (const token of parser.next(lexeme)) if (token.type !== 'error' || strays++ === 0) yield token;
  }
  yield* parser.end();
}

/** The composer makes an Error, with its stack, of every fault, and has no option against that. Only the first is shown. */
function keepingFirstFaults(composer: Composer): Composer {
  type Report = (source: unknown, code: ErrorCode, message: string, warning?: boolean) => void;
  const { onError: report } = composer as unknown as { onError: Report };
  const seen = new Set<string>();
  const onError: Report = (source, code, message, warning) => {
    const kind = warning ? code : 'error';
    if (!seen.has(kind)) report(source, code, message, warning);
    seen.add(kind);
  };
  return Object.assign(composer, { onError });
}

/** Turns nodes into JSON, in time and space that aliases cannot multiply. */
class Converter {
  readonly #anchors = new Map<string, { value: unknown; size: number; height: number }>();
  readonly #refuse: (node: unknown, message: string) => never;
  #size = 0;
  #aliased = 0;
  #depth = 0;
  /** The greatest depth within the node that is being converted, with aliases written out. */
  #deepest = 0;

  constructor(refuse: (node: unknown, message: string) => never) {
    this.#refuse = refuse;
  }

  convert(node: unknown): unknown {
    if (!isNode(node)) return null;
    if (isAlias(node)) return this.#alias(node, node.source);
    const before = this.#size++;
    const outer = this.#deepest;
    this.#deepest = ++this.#depth;
    let value: unknown;
    if (isMap(node)) value = this.#mapping(node);
    else if (isSeq(node)) value = node.items.map((item) => this.convert(item));
    else value = node.value;
    if (typeof value === 'string') this.#size += value.length;
    if (typeof value === 'number' && !Number.isFinite(value))
      this.#refuse(node, 'is not a finite number; put it in quotes');
    const height = this.#deepest - --this.#depth;
    this.#deepest = Math.max(outer, this.#deepest);
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#size - before, height });
    return value;
  }

  #alias(node: Node, name: string): unknown {
    const anchor = this.#anchors.get(name);
    if (!anchor) return this.#refuse(node, 'a value that starts with "*" needs quotes, or an anchor before it');
    this.#size += anchor.size;
    this.#aliased += anchor.size;
    if (this.#aliased > MAX_ALIASED) this.#refuse(node, `aliases repeat more than ${MAX_ALIASED} characters`);
    if (this.#depth + anchor.height > MAX_DEPTH) this.#refuse(node, TOO_DEEP);
    this.#deepest = Math.max(this.#deepest, this.#depth + anchor.height);
    return anchor.value;
  }

  #mapping(node: YAMLMap): Record<string, unknown> {
    const own = new Map<string, unknown>();
    const merged: unknown[] = [];
    for (const { key, value } of node.items) {
      const name = this.convert(key);
      if (typeof name === 'object') this.#refuse(key ?? node, 'the name of a field must be text; is this a template?');
      if (own.has(`${name as string}`))
        this.#refuse(key, 'this field is given twice; remove one, or add a missing "---"');
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') merged.push(this.convert(value));
      else own.set(`${name as string}`, this.convert(value));
    }
    for (const other of merged.flat()) {
      if (!isRecord(other)) return this.#refuse(node, '"<<" must be followed by a mapping or an alias of one');
      for (const [name, value] of Object.entries(other)) if (!own.has(name)) own.set(name, value);
    }
    return Object.fromEntries(own);
  }
}

function offsetOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}

function locate(root: unknown, path: FieldPath): number {
  let node = root;
  let offset = offsetOf(root) ?? 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    node = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.value;
    offset = offsetOf(pair?.key ?? node) ?? offset;
  }
  return offset;
}

/** Throws Unreadable. */
export function parseYaml({ text, line }: Section, maxTokens = MAX_TOKENS): YamlDocument[] {
  const lines = new LineCounter();
  lines.addNewLine(0);
  const lineAt = (offset: number): number => line - 1 + lines.linePos(Math.min(offset, text.length - 1)).line;
  const refuse = (offset: number, message: string): never => {
    throw new Unreadable(message, lineAt(offset));
  };
  const parser = new Parser(lines.addNewLine);
  const tokens = boundedTokens(text, maxTokens, parser, (message) => refuse(parser.offset, message));
  const composer = new Composer({
    schema: 'core',
    customTags: (tags) => [...OLDER_SCALARS, ...tags],
    resolveKnownTags: false,
    merge: false,
    // The parser's check takes quadratic time.
    uniqueKeys: false,
  });
  return Array.from(keepingFirstFaults(composer).compose(tokens), ({ contents, errors: [error], warnings }) => {
    const blank = error ? text.search(/(?<=^|[ :-])\u00a0/m) : -1;
    if (blank >= 0) refuse(blank, 'has a no-break space, as text from a web page may; use a plain space');
    if (error) refuse(error.pos[0], `is not valid YAML: ${ADVICE[error.code] ?? MISALIGNED}`);
    const tag = warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (tag) refuse(tag.pos[0], 'a value that starts with "!" needs quotes');
    const value = new Converter((node, message) => refuse(offsetOf(node) ?? 0, message)).convert(contents);
    return { value, lineOf: (path) => lineAt(locate(contents, path)) };
  });
}
