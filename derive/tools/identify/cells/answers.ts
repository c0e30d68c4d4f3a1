/** Reads the populations that a user's code prints, as C, Fortran, Python or a spreadsheet writes numbers. */
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import { quote } from '../../../../common/text.ts';

/** Fortran has D for E, and leaves the letter out before an exponent of three digits. */
const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?$/i;
const NOT_FINITE = /^[-+]?(nan\b|inf(inity)?$|1\.#|\*+$)/i;

interface Line {
  readonly number: number;
  readonly words: readonly string[];
}

function wordsOf(line: string, q: number): string[] {
  const bare = line
    .replace(/#(?![IQ]).*/, '')
    .replace(/np\.float\d+|[[\](){}"']/g, ' ')
    .replaceAll('−', '-');
  const spaced = bare.split(/[\s;|]+/).filter(Boolean);
  // A comma is a decimal one only if the line has its numbers without cutting there.
  if (spaced.length === q && spaced.every((word) => /^[^,.]+(,[^,.]+)?$/.test(word))) {
    return spaced.map((word) => word.replace(',', '.'));
  }
  return spaced
    .flatMap((word) => (word.includes(',') ? word.split(',').filter(Boolean) : word))
    .flatMap((word) => {
      if (!word.includes('*')) return word;
      // Fortran may write 2*0.5 for 0.5 twice.
      const [, count = 1, value = word] = /^(\d{1,3})\*(.+)$/.exec(word) ?? [];
      return Array<string>(Number(count)).fill(value);
    });
}

/** The words from `firstExcused` on may be NaN. */
function numbersOf({ number, words }: Line, firstExcused = words.length): number[] {
  return words.map((word, place) => {
    const [, digits, exponent, bareExponent] = NUMBER.exec(word) ?? [];
    const value = Number(`${digits}e${exponent ?? bareExponent ?? 0}`);
    if (Number.isFinite(value)) return value;
    if (place >= firstExcused && NOT_FINITE.test(word)) return Number.NaN;
    const advice =
      digits || NOT_FINITE.test(word)
        ? 'a finite number; every cell that was asked has a positive density, so check that the code reads all of its line'
        : 'a number; print the populations alone';
    throw new InputError(`line ${number}: ${quote(word)} is not ${advice}`);
  });
}

export interface Expected {
  /** How many cells there may be, the usual number first. */
  readonly counts: readonly number[];
  /** The first so many must be finite. The others lie at equilibrium or near it, where a right code may divide 0 by 0. */
  readonly finite: number;
}

/** Cells of `q` populations. A cell may run over several lines, and a line that starts with a word is passed over. */
export function readAnswers(text: string, { counts, finite }: Expected, q: number): number[][] {
  const all = text.split(/\r\n?|\n/).map((line, index) => ({ number: index + 1, words: wordsOf(line, q) }));
  const isData = ({ words: [first = ''] }: Line): boolean => NUMBER.test(first) || NOT_FINITE.test(first);
  const lines = all.filter(isData);
  if (lines.length === 0) {
    const found = text.trim() === '' ? 'there is nothing' : `there are no numbers in ${quote(text.trim())}`;
    throw new InputError(`${found}; expected ${counts[0]} lines of ${q} populations`);
  }
  const numbers: number[] = [];
  for (const line of lines) for (const value of numbersOf(line, finite * q - numbers.length)) numbers.push(value);
  const count = counts.find((other) => other * q === numbers.length) ?? counts[0];
  const isWrapped = lines.length !== count;
  const odd = lines.find(({ words }) => words.length !== q);
  if (numbers.length === count * q && (isWrapped || !odd)) {
    return range(count).map((cell) => numbers.slice(cell * q, (cell + 1) * q));
  }
  if (odd) {
    throw new InputError(
      `line ${odd.number} has ${odd.words.length} number${odd.words.length === 1 ? '' : 's'}, and the scheme has ${q} populations`,
    );
  }
  const skipped = all.find((line) => line.words.length === q && !isData(line));
  // It has the length of an answer, so its first word was meant as a number.
  if (skipped) numbersOf(skipped);
  throw new InputError(
    `${counts[0]} cells were asked, and ${lines.length} answered; write one line for each, until the input ends`,
  );
}
