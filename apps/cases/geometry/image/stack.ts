/** Slices as one volume: the pages of a TIFF, or the numbered files of a folder. */
import { readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { groupBy } from '../../../../common/collections.ts';
import { InputError, within } from '../../../../common/errors.ts';
import { fileError } from '../../../../common/files.ts';
import { quote } from '../../../../common/text.ts';
import { type Image, type Page, sidesOf } from './image.ts';
import { lookedUp } from './numbers.ts';

/** The slices of a folder are its files of the first of these kinds that it has. */
const KINDS = [/\.(tiff?|png)$/i, /\.(npy|nrrd|nhdr|mh[ad])$/i, /\d(\.\w+)?$/];

async function onlyPage(slice: Image): Promise<Page> {
  const pages: Page[] = [];
  for await (const page of slice.pages(0, 1)) pages.push(page);
  return pages[0];
}

function samePalette({ palette: a }: Image, { palette: b }: Image): boolean {
  return a && b ? a.every((colour, index) => colour === (b[index] ?? colour)) : a === b;
}

export function stacked(slices: readonly Image[], nameOf: (index: number) => string): Image {
  const [first] = slices;
  // ImageMagick saves each slice in as few bits as hold its greys.
  const isMixed = slices.some(({ shades }) => String(shades) !== String(first.shades));
  const typeOf = ({ type, shades }: Image): string => (isMixed && shades ? 'uint8' : type);
  for (const [index, slice] of slices.entries()) {
    const [own, usual] = [slice, first].map((image) => `${sidesOf(image.size, 2)} voxels of ${typeOf(image)}`);
    if (slice.size[2] > 1) throw new InputError(`${nameOf(index)} is not one slice, but has ${own}; name that file`);
    if (own !== usual && (slice.format !== 'text' || String(slice.size) !== String(first.size)))
      throw new InputError(`${nameOf(index)} has ${own}, and ${nameOf(0)} has ${usual}; save all slices alike`);
    if (!samePalette(slice, first))
      throw new InputError(`${nameOf(index)} has other colours in its palette than ${nameOf(0)}; save all in greys`);
  }
  return {
    format: first.format,
    type: typeOf(first),
    size: first.size.with(2, slices.length),
    shades: isMixed ? undefined : first.shades,
    async *pages(from, to) {
      for (let z = from; z < to; z++) {
        const { shades } = slices[z];
        const page = await within(nameOf(z), () => onlyPage(slices[z]));
        yield isMixed && shades ? lookedUp(page, shades) : page;
      }
    },
    confirm(selects) {
      for (const slice of slices) slice.confirm?.(selects);
    },
  };
}

function filesIn(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.flatMap((entry) => (entry.isDirectory() || entry.name.startsWith('.') ? [] : entry.name)).sort();
  } catch (error) {
    throw fileError('read', folder, error);
  }
}

/** The files whose names differ only in their numbers. A lone picture of another kind, such as a preview, is passed over. */
function seriesIn(folder: string): string[] {
  const files = filesIn(folder);
  const found = KINDS.map((kind) => files.filter((name) => kind.test(name))).find(({ length }) => length > 0);
  if (!found) throw new InputError('it is a folder with no slices, such as slice1.tif, slice2.tif and so on');
  const groups = groupBy(found, (name) => name.toLowerCase().replace(/\d+/g, '0'));
  const [names, ...others] = [...groups.values()].sort((a, b) => b.length - a.length);
  const rival = others.find(([name, next]) => next || names.length === 1 || extname(name) === extname(names[0]));
  if (!rival) return names;
  throw new InputError(`${quote(rival[0])} is not numbered as ${quote(names[0])} is; keep one series in the folder`);
}

/** In the order of the first number in which their names differ. It must go up in equal steps. */
export function sliceNames(folder: string): string[] {
  const names = seriesIn(folder);
  if (names.length === 1) return names;
  const numbers = names.map((name) => (name.match(/\d+/g) ?? []).map(Number));
  const place = numbers[0].findIndex((number, i) => numbers.some((others) => others[i] !== number));
  const slices = names.map((name, i) => ({ name, number: numbers[i][place] ?? 0 })).sort((a, b) => a.number - b.number);
  const steps = slices.slice(1).map(({ number }, i) => number - slices[i].number);
  const least = steps.reduce((a, b) => Math.min(a, b));
  const odd = steps.findIndex((step) => (least === 0 ? step === 0 : step > least));
  if (odd < 0) return slices.map(({ name }) => name);
  const pair = `${quote(slices[odd].name)} and ${quote(slices[odd + 1].name)}`;
  throw new InputError(
    least === 0
      ? `${pair} have the same number; keep one series in the folder`
      : `a slice is missing between ${pair}; add it, or number the slices in equal steps`,
  );
}
