/** Each field below `outline`, with its path. The alternatives of a union share one. */
export function* fieldsOf(outline, path = [], union = false) {
  yield { outline, path, union };
  for (const [name, child] of Object.entries(outline.properties ?? {})) yield* fieldsOf(child, [...path, name]);
  if (outline.items) yield* fieldsOf(outline.items, [...path, 0]);
  for (const alternative of outline.anyOf ?? []) yield* fieldsOf(alternative, path, true);
}

/** The smallest spec that has `value` at `path`. */
export function specWith(path, value) {
  return path.reduceRight((inner, step) => (step === 0 ? [inner] : { [step]: inner }), value);
}

const number = (value) => value;
const text = (length) => '1'.repeat(length);
const list = (length) => Array(length).fill('1');

/** By keyword: the step that leads past the bound, and a value of a given measure. */
export const BOUNDS = {
  maxItems: [1, list],
  minItems: [-1, list],
  maxLength: [1, text],
  minLength: [-1, text],
  maximum: [1, number],
  minimum: [-1, number],
};
