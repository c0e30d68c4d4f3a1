/** Finds the places in a user's text that an error speaks of. */
import { isMap, isNode, isScalar, isSeq, parseDocument, type Scalar } from 'yaml';
import { InputError } from '../../../common/errors.ts';
import { parseExpression } from '../../../common/expression.ts';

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

const CHARACTER = / \(at character (\d+)\)/;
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

interface Entry {
  /** As messages spell it: `let.p`, `moments[3]`, `rates.x^2*y`. */
  readonly name: string;
  readonly key?: unknown;
  readonly value: unknown;
}

function entriesOf(node: unknown, name: string): Entry[] {
  const children: Entry[] = isMap(node)
    ? node.items.map(({ key, value }) => ({ name: `${name && `${name}.`}${key}`, key, value }))
    : isSeq(node)
      ? node.items.map((value, index) => ({ name: `${name}[${index}]`, value }))
      : [];
  return children.flatMap((child) => [child, ...entriesOf(child.value, child.name)]);
}

/** The word at an offset in a formula. YAML may have quoted or folded it, but that changes only the spaces within. */
function placeInFormula(text: string, { range, type, source = '' }: Scalar, offset: number): Place[] {
  const [start, end] = range ?? [0, 0];
  const opening = type?.startsWith('BLOCK') ? text.indexOf('\n', start) - start : Number(type !== 'PLAIN');
  const closing = Number(type?.startsWith('QUOTE') ?? false);
  const marks = [...text.slice(start + opening, end - closing).matchAll(/\S/g)];
  const mark = marks[source.slice(0, offset).replace(/\s/g, '').length] ?? marks.at(-1);
  if (!mark) return [];
  const from = start + opening + mark.index;
  return [{ from, to: from + (/^\w+/.exec(text.slice(from))?.[0].length ?? 1) }];
}

/** The key of an attractor or a rate is a formula too, and is read first. */
function isUnreadable(key: unknown): key is Scalar {
  return isScalar(key) && 'mistake' in attempt('', () => parseExpression(String(key.value)));
}

/** The entry that the message starts with, to the character if it names one, and any others such as `moments[3]`. */
export function placesOfFields(text: string, message: string): Place[] {
  const entries = entriesOf(parseDocument(text).contents, '');
  const subject = entries.findLast(({ name }) => message.startsWith(`${name}: `));
  const [, character] = CHARACTER.exec(message) ?? [];
  if (subject && character && isScalar(subject.value)) {
    return placeInFormula(text, isUnreadable(subject.key) ? subject.key : subject.value, Number(character) - 1);
  }
  const names: readonly string[] = message.match(/\b[a-z]+(\[\d+\]|\.\d+)+/g) ?? [];
  const listed = entries.filter(({ name }) => names.includes(name));
  if (listed.length > 0) return listed.flatMap(({ value }) => placeOf(value));
  // Among named formulas, either the name or the formula may be at fault.
  if (subject?.name.includes('.')) return [subject.key, subject.value].flatMap(placeOf);
  if (subject) return placeOf(isScalar(subject.value) ? subject.value : subject.key);

  const [, word] = /^unknown key "(.*?)"/.exec(message) ?? /^(\w+)/.exec(message) ?? [];
  return placeOf(entries.find(({ name }) => name === (word === 'model' ? 'models' : word))?.key);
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
