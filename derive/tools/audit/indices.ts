/** Subscripts that have names, as in `f[pz]`, `f[NE]` or `g[XY]`, and the numbers that they stand for. */
import { groupBy } from '../../../common/collections.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { type Assignment, ENUMERATION } from './formula-file.ts';
import type { Names } from './names.ts';

const COMPASS = ['WE', 'SN', 'BT'];

/** The index of the velocity that a word spells: by a p, m or z for each axis, or by the points of the compass. */
export function directionOf({ axes, velocities }: Scheme, word: string): number | undefined {
  const letters = word.replace(/^(?:(?:dir|DIR|Dir)_?|[di]_?(?=[A-Z]))/, '');
  const isSigns = /^[pmz0]+$/i.test(letters) && letters.length === axes.length;
  if (!isSigns && !/^(C|REST|[NS]?[EW]?[TB]?|[TB][NS]?[EW]?)$/.test(letters)) return undefined;
  const [minus, plus] = [0, 1].map((side) =>
    COMPASS.map((points, axis) =>
      isSigns ? letters[axis]?.toLowerCase() === 'mp'[side] : letters !== 'REST' && letters.includes(points[side]),
    ),
  );
  const index = velocities.findIndex((velocity) =>
    COMPASS.every((_, axis) => (velocity[axis] ?? 0) === Number(plus[axis]) - Number(minus[axis])),
  );
  return letters && index >= 0 ? index : undefined;
}

function membersOf(list: string): (readonly [string, number])[] {
  let next = 0;
  return list.split(',').map((member) => {
    const [name, value] = member.split('=').map((part) => part.trim());
    next = Number(value ?? next) + 1;
    return [name, next - 1];
  });
}

/** The names that a file gives one whole number and no other: in a statement, a `#define` or an `enum`. */
export function constantsIn(source: string, statements: readonly Assignment[], names: Names): Map<string, number> {
  const bare = source.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '');
  const numberIn = (text: string): number => (/^\s*\d+\s*$/.test(text) ? Number(text) : Number.NaN);
  const pairs = [
    ...statements.map(({ target, text, operator }) => [target, numberIn(operator ? '' : text)] as const),
    ...[...bare.matchAll(/^ *# *define +(\w+) (.*)/gm)].map(([, name, text]) => [name, numberIn(text)] as const),
    ...[...bare.matchAll(ENUMERATION)].flatMap(([, list]) => membersOf(list)),
  ];
  const single = [...groupBy(pairs, ([name]) => name).values()].flatMap((same) => (same.length === 1 ? same : []));
  const given = Object.entries(names).map(([name, text]) => [name, numberIn(text)] as const);
  return new Map([...single, ...given].filter(([, value]) => Number.isInteger(value)));
}

/** A name with each of its subscripts in turn replaced, as `replace` gives a number for it. */
export function renumbered(
  name: string,
  replace: (word: string) => number | undefined,
): { word: string; name: string }[] {
  return [...name.matchAll(/(?<=[[(,])(?:\w+(?:::|\.))*([A-Za-z_]\w*)(?=[\]),])/g)].flatMap(
    ({ 0: whole, 1: word, index }) => {
      const number = replace(word);
      return number === undefined
        ? []
        : { word, name: name.slice(0, index) + number + name.slice(index + whole.length) };
    },
  );
}
