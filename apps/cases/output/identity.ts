/**
 * What a resumed run must share with the one that wrote its checkpoint. A checkpoint keeps it as plain values and not as
 * a hash, so that a later release can still compare it, however that release has come to spell a case.
 */

/** Parts of a case, under their keys in a case file. */
export type Identity = Readonly<Record<string, unknown>>;

const NUMBER = /(?<![\w.])(\d+\.?\d*|\.\d+)(e[-+]?\d+)?(?![\w.])/gi;

/** The last digits of a computed number may differ between versions of Node. */
const DIGITS = 12;

/** The same text whatever the order of keys, the spaces and the spelling of numbers. Empty parts count as absent. */
function canonical(value: unknown): string {
  if (typeof value !== 'object' || value === null) {
    return String(value ?? '')
      .replace(/\s/g, '')
      .replace(NUMBER, (number) => Number(number).toPrecision(DIGITS));
  }
  return Object.entries(value)
    .map(([key, part]) => `${key}{${canonical(part)}}`)
    .filter((entry) => !entry.endsWith('{}'))
    .sort()
    .join('');
}

/** The keys of the parts that differ. */
export function differences(a: Identity, b: Identity): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => canonical(a[key]) !== canonical(b[key]));
}
