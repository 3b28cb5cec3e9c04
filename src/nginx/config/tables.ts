export type TableSizes = { bucket: number; max: number };

/** An entry is a pointer and a length beside the name, rounded up to a word. */
const ENTRY_OVERHEAD = 24;

/** How many of the longest name one bucket holds. With fewer, nginx searches long for a size at which none overflows. */
const NAMES_PER_BUCKET = 8;

function powerOfTwo(atLeast: number): number {
  return 2 ** Math.ceil(Math.log2(atLeast));
}

/** The sizes at which nginx can build its hash table of these names. */
export function nameTableSizes(names: readonly string[]): TableSizes {
  const longest = names.reduce((most, name) => Math.max(most, name.length), 0);
  return {
    bucket: powerOfTwo(NAMES_PER_BUCKET * (longest + ENTRY_OVERHEAD)),
    max: powerOfTwo(Math.max(1024, 4 * names.length)),
  };
}
