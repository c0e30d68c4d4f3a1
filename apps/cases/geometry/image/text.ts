/** Voxels as numbers in text: a table with a row for each y, or one long list with x running fastest. */
import { InputError } from '../../../../common/errors.ts';
import { decodeText, quote } from '../../../../common/text.ts';
import { inThree, product, type Vector } from '../../../../runtime/grid/box.ts';
import type { Bytes } from './bytes.ts';
import { type Image, sidesOf } from './image.ts';

const MOST_BYTES = 250_000_000;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;
const WORDS = new Map(Object.entries({ false: 0, true: 1 }));

interface Table {
  readonly values: Float64Array;
  /** Of the first row. */
  readonly width: number;
  /** The first line that has another width, and whether a row follows it. */
  readonly odd?: { readonly line: number; readonly width: number; readonly isLast: boolean };
  /** The rows in each run of lines between empty ones. */
  readonly blocks: readonly number[];
}

export function looksLikeText(file: Bytes): boolean {
  const head = file.head(4096);
  const isMarked = /\.(txt|csv|tsv|asc)$/i.test(file.path) || /^(\xef\xbb\xbf|\xff\xfe[ -~]\0[\t-~]\0)/.test(head);
  const isPlain = (isMarked ? /^[\0\t\n\r -\xff]*$/ : /^[\t\n\r -~]*$/).test(head);
  const text = head.replaceAll('\0', '');
  return isPlain && /\d|true|false/i.test(text) && /[\s,;]/.test(text);
}

function numberOf(entry: string, line: number): number {
  const word = entry.replace(/^"(.*)"$/, '$1');
  const value = NUMBER.test(word) ? Number(word.replace(/d/i, 'e')) : WORDS.get(word.toLowerCase());
  if (value !== undefined) return value;
  const advice = /^[-+]?\d+,\d/.test(word)
    ? 'write decimals with a point, and no commas within a number'
    : 'keep only the voxels, and start any other line with #';
  throw new InputError(`line ${line}: ${quote(entry)} is not a number; ${advice}`);
}

function entriesOf(row: string): string[] {
  if (row.includes(';')) return row.split(/\s*;\s*/);
  // Where spaces alone part some entries, a comma is within a number.
  return row.split(row.includes(',') && !/\d\s+[-+\d]/.test(row) ? /\s*,\s*/ : /,?\s+/);
}

function readTable(text: string): Table {
  // A mask may be drawn as rows of digits with nothing between them.
  const isDrawn = /^0[01]/m.test(text) && !/[^01\n]/.test(text);
  const values = new Float64Array(text.length);
  const blocks = [0];
  let [count, width, line] = [0, 0, 0];
  let odd: Table['odd'];
  for (const [whole] of text.matchAll(/^.*$/gm)) {
    line++;
    const row = whole
      .replace(/(^|\s)#.*/, '')
      .trim()
      .replace(/[,;]+$/, '');
    if (row === '') {
      if (blocks.at(-1)) blocks.push(0);
      continue;
    }
    const entries = isDrawn ? [...row] : entriesOf(row);
    for (const entry of entries) values[count++] = numberOf(entry, line);
    width ||= entries.length;
    if (odd) odd = { ...odd, isLast: false };
    else if (entries.length !== width) odd = { line, width: entries.length, isLast: true };
    blocks[blocks.length - 1]++;
  }
  if (count === 0) throw new InputError('it has no numbers');
  const counts = (row: number): boolean => values.subarray(row * width, (row + 1) * width).every((v, x) => v === x);
  if (width > 4 && count > width && counts(0) && !counts(1))
    throw new InputError('its first row numbers the columns, as pandas does; save it with header=False');
  return { values: values.subarray(0, count), width, odd, blocks: blocks.filter(Boolean) };
}

/** `size` is what the case expects. If it is `stated` beside the image, the breaks between lines mean nothing. */
function sizeOf({ values, width, odd, blocks }: Table, size: Vector | undefined, stated: boolean): Vector {
  const isList = width === 1 || width === values.length || (odd?.isLast && odd.width < width);
  if (size && product(size) === values.length) {
    const [nx, ny] = size;
    if (stated || isList || (!odd && (width === nx || width === nx * ny))) return size;
  }
  if (odd && !stated)
    throw new InputError(`line ${odd.line} has ${odd.width} numbers, and the first row ${width}; mend that line`);
  if (size && (isList || stated))
    throw new InputError(`it has ${values.length} numbers, and ${sidesOf(size, 2)} voxels take ${product(size)}`);
  if (isList) throw new InputError(`it is a list of ${values.length} numbers; give "size" beside "image"`);
  const isStack = blocks.every((rows) => rows === blocks[0] && rows > 1);
  return isStack ? [width, blocks[0], blocks.length] : [width, values.length / width];
}

export function openText(file: Bytes, expected?: Vector, stated = false): Image {
  if (file.length > MOST_BYTES)
    throw new InputError(`it has ${file.length} bytes of text, and at most ${MOST_BYTES} are read; save it as .npy`);
  const table = readTable(decodeText(file.read()));
  const size = inThree(sizeOf(table, expected, stated), 1);
  const area = size[0] * size[1];
  return {
    format: 'text',
    type: table.values.every(Number.isInteger) ? 'integers' : 'decimals',
    size,
    *pages(from, to) {
      for (let z = from; z < to; z++) yield table.values.subarray(z * area, (z + 1) * area);
    },
  };
}
