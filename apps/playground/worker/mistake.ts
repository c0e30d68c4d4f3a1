/** Finds the places in a user's text that an error speaks of. */
import { isMap, isNode, isScalar, parseDocument } from 'yaml';
import { InputError } from '../../../common/errors.ts';

/** Offsets in the text. */
export interface Place {
  readonly from: number;
  readonly to: number;
}

export interface Mistake {
  readonly message: string;
  /** In the order of the text. Where entries clash, the last is the one to change. */
  readonly places: readonly Place[];
}

export type Checked<T> = { readonly value: T } | { readonly mistake: Mistake };

const POSITION = /^line (\d+)(?:, column (\d+))?: /;

/** The word at a column, or else the whole line. */
function placeAt(text: string, line: number, column?: number): Place {
  const lines = text.split('\n');
  const start = lines.slice(0, line - 1).reduce((length, earlier) => length + earlier.length + 1, 0);
  const skipped = (column ?? 1) - 1;
  const rest = lines[line - 1]?.slice(skipped) ?? '';
  const marked = column ? (/^(\w+|.)/.exec(rest)?.[0] ?? '') : rest;
  const from = Math.min(start + skipped, text.length);
  return { from, to: from + marked.length };
}

function placeOf(node: unknown): Place[] {
  return isNode(node) && node.range ? [{ from: node.range[0], to: node.range[1] }] : [];
}

/** Every entry that is named, such as `moments[3]` or `scale.8`, or else the key that the message starts with. */
export function placesOfFields(text: string, message: string): Place[] {
  const document = parseDocument(text);
  const paths = message.match(/\b[a-z]+(\[\d+\]|\.\d+)+/g) ?? [];
  const entries = paths.flatMap((path) => {
    const keys = (path.match(/\w+/g) ?? []).map((key) => (/^\d/.test(key) ? Number(key) : key));
    return placeOf(document.getIn(keys, true));
  });
  if (entries.length > 0) return entries.sort((a, b) => a.from - b.from);

  const [, name] = /^unknown key "(.*?)"/.exec(message) ?? /^(\w+)/.exec(message) ?? [];
  const pairs = isMap(document.contents) ? document.contents.items : [];
  const pair = pairs.find(({ key }) => isScalar(key) && String(key.value) === name);
  return placeOf(message.startsWith(`${name}:`) && isScalar(pair?.value) ? pair.value : pair?.key);
}

/** Runs `read`, and gives bad input back as a mistake. `find` places a message that names no line. */
export function attempt<T>(text: string, read: () => T, find?: typeof placesOfFields): Checked<T> {
  try {
    return { value: read() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [position, line, column] = POSITION.exec(error.message) ?? [];
    if (!position) return { mistake: { message: error.message, places: find?.(text, error.message) ?? [] } };
    const place = placeAt(text, Number(line), column ? Number(column) : undefined);
    return { mistake: { message: error.message.slice(position.length), places: [place] } };
  }
}
