/** Works out the smallest changes to YAML text that give it another value. All other text stays as it is. */
import { isDeepStrictEqual } from 'node:util';
import { isCollection, isMap, isNode, isPair, isScalar, type Node, stringify, type YAMLMap, type YAMLSeq } from 'yaml';
import { isRecord } from '../../api/outline.js';
import { textAt } from '../../api/written.js';

/** Puts `text` in the place of what lies from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

type Collection = YAMLMap | YAMLSeq;
type Span = Omit<Splice, 'text'>;

/** What becomes of one field of a mapping, or one item of a list. */
interface Slot {
  /** Undefined for a list item. */
  name?: string;
  /** Its place in the collection. Undefined if it is new. */
  index?: number;
  before?: unknown;
  /** Undefined if it goes. */
  after?: unknown;
}

/** `compat` quotes words such as "no", which Kubernetes reads as YAML 1.1 does. */
const STYLE = {
  compat: 'yaml-1.1',
  aliasDuplicateObjects: false,
  lineWidth: 0,
  blockQuote: false,
  doubleQuotedMinMultiLineLength: Infinity,
  flowCollectionPadding: false,
} as const;

export function blockYaml(value: unknown): string {
  return stringify(value, STYLE);
}

function mapSlots(node: YAMLMap, before: Record<string, unknown>, after: Record<string, unknown>): Slot[] {
  const [old, wanted] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  const names = node.items.map(({ key }) => String(isScalar(key) ? key.value : key));
  const own = names.map((name, index) =>
    old.has(name) ? { name, index, before: old.get(name), after: wanted.get(name) } : { index, before: 0, after: 0 },
  );
  // A field that comes from a "<<" is overridden by one of the mapping's own.
  const added = [...wanted].filter(
    ([name, value]) => !names.includes(name) && !isDeepStrictEqual(old.get(name), value),
  );
  return [...own, ...added.map(([name, value]) => ({ name, after: value }))];
}

/** An item is known by its whole value if `others` has that too, and otherwise by its path or name. */
function identities(items: unknown[], others: unknown[]): string[] {
  const unchanged = new Set(others.map((item) => JSON.stringify(item)));
  return items.map((item) => {
    const [whole, label] = [JSON.stringify(item), textAt(item, 'path') ?? textAt(item, 'name')];
    return label === undefined || unchanged.has(whole) ? whole : `called ${label}`;
  });
}

/** Items that are known before and after stay, so their comments stay with them. The rest are paired in order. */
function seqSlots(before: unknown[], after: unknown[]): Slot[] {
  const [old, wanted] = [identities(before, after), identities(after, before)];
  const [lastOld, lastWanted] = [old, wanted].map((items) => new Map(items.map((item, at) => [item, at])));
  const slots: Slot[] = [];
  let [index, next] = [0, 0];
  while (index < old.length || next < wanted.length) {
    const comesLater = (lastWanted?.get(old[index] ?? '') ?? -1) > next;
    const standsLater = (lastOld?.get(wanted[next] ?? '') ?? -1) > index;
    const differs = old[index] !== wanted[next];
    if (next >= wanted.length || (differs && standsLater)) slots.push({ index: index++ });
    else if (index >= old.length || (differs && comesLater)) slots.push({ after: after[next++] });
    else slots.push({ index, before: before[index++], after: after[next++] });
  }
  return slots;
}

export class Splicer {
  /** `text` has "\n" between lines. `json` keeps all that is new within JSON. */
  constructor(
    private readonly text: string,
    private readonly json: boolean,
  ) {}

  /** Undefined if `node` has to be replaced as a whole. The node must have been parsed with its source tokens. */
  change(node: unknown, before: unknown, after: unknown): Splice[] | undefined {
    if (isDeepStrictEqual(before, after)) return [];
    if (!isCollection(node)) return undefined;
    let slots: Slot[] = [];
    if (isMap(node) && isRecord(before) && isRecord(after)) slots = mapSlots(node, before, after);
    else if (!isMap(node) && Array.isArray(before) && Array.isArray(after)) slots = seqSlots(before, after);
    const kept = slots.filter((slot) => slot.index !== undefined && slot.after !== undefined);
    if (kept.length === 0) return undefined;
    return [...kept.flatMap((slot) => this.#changed(node, slot)), ...this.#rearranged(node, slots)];
  }

  /** The whole lines that a node stands on. */
  linesOf(node: Node): Span {
    return { start: this.#lineStart(node.range?.[0] ?? 0), end: this.#nextLine(this.#endOf(node)) };
  }

  #changed(parent: Collection, slot: Slot): Splice[] {
    const item = parent.items[slot.index ?? 0];
    const node = isPair(item) ? item.value : item;
    const inner = this.change(node, slot.before, slot.after);
    if (inner) return inner;
    const span = this.#spanOf(parent, slot.index ?? 0);
    const written = isNode(node) && node.range && node.range[1] > node.range[0];
    const inline = isCollection(node) ? node.flow : typeof slot.after !== 'object';
    if (written && inline) return [{ ...span, start: node.range?.[0] ?? 0, text: this.#inline(slot.after, node) }];
    return [{ ...span, text: this.#item(parent, slot) }];
  }

  /** Each run of slots that come and go lies between two items that stay, or at an end. */
  #rearranged(node: Collection, slots: Slot[]): Splice[] {
    const splices: Splice[] = [];
    let previous: Span | undefined;
    let run: Slot[] = [];
    for (const slot of [...slots, undefined]) {
      if (slot && (slot.index === undefined || slot.after === undefined)) {
        run.push(slot);
        continue;
      }
      const next = slot && this.#spanOf(node, slot.index ?? 0);
      const gone = run.flatMap(({ index }) => (index === undefined ? [] : [this.#spanOf(node, index)]));
      const added = run.filter(({ index }) => index === undefined).map((fresh) => this.#item(node, fresh));
      if (run.length > 0) splices.push(...this.#run(node, gone, added, previous, next));
      [previous, run] = [next, []];
    }
    return splices;
  }

  #run(node: Collection, gone: Span[], added: string[], previous?: Span, next?: Span): Splice[] {
    const first = this.#spanOf(node, 0).start;
    const margin = ' '.repeat(first - this.#lineStart(first));
    const onOwnLine = this.#beginsLine(first);
    const byLine = node.flow && this.#flowLines(margin, gone, added, previous, next);
    if (byLine) return byLine;
    const gap = node.flow ? (onOwnLine ? `,\n${margin}` : ', ') : `\n${margin}`;
    // The first item may share its line with a "-" or a bracket, and the last of a flow collection has no comma.
    if (next && (node.flow || (!previous && !onOwnLine))) {
      return [{ start: (gone[0] ?? next).start, end: next.start, text: added.map((item) => item + gap).join('') }];
    }
    const after = previous?.end ?? first;
    const text = added.map((item) => gap + item).join('');
    if (node.flow) {
      const [start, end] = [gone[0]?.start ?? after, gone.at(-1)?.end ?? after];
      const commented = this.text.slice(after, start).includes('#');
      return [commented ? { start, end, text: added.join(gap) } : { start: after, end, text }];
    }
    const at = previous ? this.#nextLine(after) : this.#lineStart(first);
    return this.#swapLines(
      at,
      gone,
      added.map((item) => margin + item),
    );
  }

  /** Items of a flow collection that have lines of their own come and go with those lines, and so with their comments. */
  #flowLines(margin: string, gone: Span[], added: string[], previous?: Span, next?: Span): Splice[] | undefined {
    const following = next ? [...gone, next] : gone;
    const tails = (previous ? [previous, ...gone] : gone).map(({ end }) => this.text.slice(end, this.#nextLine(end)));
    if (!following.every(({ start }) => this.#beginsLine(start))) return undefined;
    if (!tails.every((tail) => /^(\s*,)?\s*(#.*\n)?$/.test(tail))) return undefined;
    const commas = tails.map((tail) => /^\s*,/.exec(tail)?.[0].length ?? 0);
    if ((next ? commas : commas.slice(0, -1)).includes(0)) return undefined;
    const closing = commas.at(-1) === 0 ? '' : ',';
    const lines = added.map((item, at) => margin + item + (at < added.length - 1 ? ',' : closing));
    if (!previous) return this.#swapLines(this.#lineStart(following[0]?.start ?? 0), gone, lines);
    const comma = { start: previous.end, end: previous.end + (commas[0] ?? 0), text: added.length > 0 ? ',' : closing };
    return [comma, ...this.#swapLines(this.#nextLine(previous.end), gone, lines)];
  }

  #swapLines(at: number, gone: Span[], added: string[]): Splice[] {
    const lines = gone.map(({ start, end }) => ({ start: this.#lineStart(start), end: this.#nextLine(end), text: '' }));
    return [{ start: at, end: at, text: added.map((line) => `${line}\n`).join('') }, ...lines];
  }

  #item(parent: Collection, { name, after }: Slot): string {
    if (parent.flow) return (name === undefined ? '' : `${this.#inline(name)}: `) + this.#inline(after);
    const { start } = this.#spanOf(parent, 0);
    return blockYaml(name === undefined ? [after] : { [name]: after })
      .trimEnd()
      .replaceAll('\n', `\n${' '.repeat(start - this.#lineStart(start))}`);
  }

  /** Fit for a flow collection, and so for anywhere. It is quoted as the node that it replaces was. */
  #inline(value: unknown, replaced?: Node): string {
    if (this.json) return JSON.stringify(value);
    const type = isScalar(replaced) && replaced.type?.startsWith('QUOTE') ? replaced.type : 'PLAIN';
    const style = { ...STYLE, collectionStyle: 'flow', defaultStringType: type, defaultKeyType: 'PLAIN' } as const;
    return stringify([value], style).trimEnd().slice(1, -1);
  }

  #spanOf(parent: Collection, index: number): Span {
    const item = parent.items[index];
    const head = isPair(item) ? item.key : item;
    const tokens = parent.srcToken?.type === 'block-seq' ? parent.srcToken.items[index]?.start : undefined;
    const dash = tokens?.find(({ type }) => type === 'seq-item-ind');
    return { start: dash?.offset ?? (isNode(head) ? (head.range?.[0] ?? 0) : 0), end: this.#endOf(item) };
  }

  /** The parser counts the comments and line ends after a block as its own. */
  #endOf(item: unknown): number {
    if (isPair(item)) return this.#endOf(item.value ?? item.key);
    if (isCollection(item) && !item.flow) return this.#endOf(item.items.at(-1));
    let end = isNode(item) ? (item.range?.[1] ?? 0) : 0;
    while (/\s/.test(this.text[end - 1] ?? '')) end--;
    return end;
  }

  #beginsLine(offset: number): boolean {
    return this.text.slice(this.#lineStart(offset), offset).trim() === '';
  }

  #lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  #nextLine(offset: number): number {
    return this.text.indexOf('\n', offset) + 1 || this.text.length;
  }
}
