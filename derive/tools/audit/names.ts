/** From the names in a user's code to ours: those that the user has given, and those that can only mean one thing. */
import { InputError } from '../../../common/errors.ts';
import { closest, listOf, quote } from '../../../common/text.ts';

/** For each of the user's names, ours or a formula in ours. A `*` in both stands for the same letters. */
export type Names = Readonly<Record<string, string>>;

/** Reads `vx=ux, k*=g*`. A comma within brackets belongs to a name, as does a space after a command of LaTeX. */
export function parseNames(text: string): Names {
  const pairs = text.split(/,(?![^([{]*[)\]}])/).filter((pair) => pair.trim() !== '');
  return Object.fromEntries(
    pairs.map((pair) => {
      const [theirs, ours, ...rest] = pair.replace(/(\\[a-z]+ )(?=[a-z])|\s/gi, '$1').split('=');
      if (theirs && ours && rest.length === 0 && theirs.replace(/\^\{?\*/, '').split('*').length <= 2)
        return [theirs, ours];
      throw new InputError(`expected yours=ours, as in vx=ux or k*=g*, not ${quote(pair.trim())}`);
    }),
  );
}

/** A file may give its own, in comments that start with `names:`. Prose that happens to do so has no `=`. */
export function namesIn(source: string): Names {
  return parseNames([...source.matchAll(/^[^\w\n]*?(?:#|\/\/|!|%) *names:(.*=.*)/gm)].map(([, list]) => list).join());
}

/** A `*` that ends a name stands for letters, and any other multiplies: `k*=2*g*`. */
const WILDCARD = /(?<=\w)\*(?![\w(])/g;

export const hasWildcard = (ours: string): boolean => ours.search(WILDCARD) >= 0;

/** What the right side of a pattern may mean for these letters. A lone `*` may also stand within a name. */
export function filledIn(ours: string, letters: string): string[] {
  return [ours.replace(WILDCARD, () => letters), ours.replace('*', () => letters)];
}

export function wordsOf(formula: string): string[] {
  return formula.match(/(?<![\w.])[A-Za-z_]\w*/g) ?? [];
}

function given(name: string, names: Names): string[] {
  if (Object.hasOwn(names, name)) return [names[name]];
  for (const [theirs, ours] of Object.entries(names)) {
    const [start, end] = theirs.split('*');
    if (end === undefined || name.length <= start.length + end.length) continue;
    if (name.startsWith(start) && name.endsWith(end))
      return filledIn(ours, name.slice(start.length, name.length - end.length));
  }
  return [];
}

/** What a name may be short of its owners and of the subscripts that choose a cell: `KS.u[1][i]` is `u1`, or `uy`. */
function plainForms(name: string): string[] {
  const members = name.split(/\.|->|::|%/);
  return members.flatMap((_, first) => {
    const [, stem, subscripts] = /^(\w*)(.*)$/.exec(members.slice(first).join('')) as RegExpExecArray;
    const numbers: string[] = subscripts.match(/\b\d+\b/g) ?? [];
    if (/[^\w,()[\]]/.test(subscripts) || numbers.length > 1 || (first > 0 && /^[xyz]$/.test(stem))) return [];
    // Fortran counts the components of a vector from 1.
    const axis = 'xyz'[Number(numbers[0]) - Number(subscripts.startsWith('('))];
    const forms = [stem + (numbers[0] ?? ''), ...(axis && /^(u|F|force)$/.test(stem) ? [stem + axis] : [])];
    return members.length + subscripts.length > 1 ? forms.map((form) => form.replace(/^force(?=[xyz]$)/, 'F')) : [];
  });
}

/** Gives one of our names, a formula that the user has given for it, or else the name as it is. */
export function translator(names: Names, isOurs: (name: string) => boolean): (name: string) => string {
  return (name) => {
    const forms = [name, ...plainForms(name)];
    const meanings = forms.flatMap((form) => given(form, names));
    // A pattern such as k*=g* must not capture kpost_xx.
    const isExact = forms.some((form) => Object.hasOwn(names, form));
    const isSound = (formula: string): boolean =>
      !hasWildcard(formula) && wordsOf(formula).length > 0 && wordsOf(formula).every(isOurs);
    return meanings.find(isOurs) ?? (isExact ? meanings[0] : meanings.find(isSound)) ?? forms.find(isOurs) ?? name;
  };
}

/** A name with the same letters, or one that is close. */
function guessFor(name: string, names: readonly string[]): string | undefined {
  const letters = (word: string): string => [...word.toLowerCase().replaceAll('_', '')].sort().join('');
  const bare = name.replace(/^.*\.(?=..)/, '');
  return names.find((other) => letters(other) === letters(bare) && !/\d\d/.test(other)) ?? closest(bare, names);
}

export function adviceFor(name: string, names: readonly string[]): string {
  const guess = guessFor(name, names);
  return guess ? `; did you mean "${guess}"?` : '';
}

const familyOf = (name: string): string => name.replace(/(?<=.)(\d+|_.*|[xyz])$/, '');

export function sampleOf(names: readonly string[]): string {
  return `the names are like ${listOf([...new Map(names.map((name) => [familyOf(name), name])).values()], 'and')}`;
}
