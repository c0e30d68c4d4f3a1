/** Every name that an equation may use for one scheme: those of formula files, and all that `derive` prints. */
import { groupBy } from '../../../../common/collections.ts';
import { memo } from '../../../../common/memo.ts';
import { type Calculation, namesIn } from '../../../algebra/calculation.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { fromDecimal } from '../../../algebra/rational.ts';
import { perScheme } from '../../../method/cache.ts';
import { type Axis, tabulate, valuesOf } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { chaptersOf } from '../../document/outline.ts';
import { listsOf } from '../lists.ts';
import { vocabularyOf } from '../vocabulary.ts';

export interface Known {
  /** Those that have a symbol in what `derive` prints. */
  readonly printable: readonly string[];
  has(name: string): boolean;
  /** What `derive` prints for a name. A raw moment has two formulas. */
  printed(name: string): readonly Calculation[];
  /** What the scheme gives a rate or a parameter. A paper may choose otherwise, and not be wrong. */
  setting(name: string): Calculation | undefined;
  /** A weight `w3`, a component `ex3` of a velocity, or a basis polynomial at a velocity, `K4@3`. */
  constant(name: string): Polynomial | undefined;
}

/** The names of the matrix K, and of its transpose. */
export const MATRICES: readonly string[] = ['K', 'K^T'];

/** In place of the index of a velocity, it stands for any. Then `ex?` is x. */
export const ANY = '?';

export const knownOf: (scheme: Scheme) => Known = perScheme((scheme) => {
  const vocabulary = vocabularyOf(scheme);
  const statements = chaptersOf(scheme).flatMap(({ equations = [] }) => equations);
  const formulas = groupBy(statements, ({ name }) => name);
  const settings = new Map<string, Calculation>([
    ...scheme.rates.map(({ formula }, index) => [`omega${index}`, formula] as const),
    ...[...scheme.parameters].map(([name, value]) => {
      const size = fromDecimal(String(Math.abs(value)));
      return [name, Polynomial.from(value < 0 ? size.neg() : size)] as const;
    }),
  ]);
  const used = [...statements.map(({ value }) => value), ...settings.values()].flatMap(namesIn);
  const sets = [...listsOf(scheme)].flatMap(([name, { kind }]) => (kind === 'set' ? name : []));
  const printable = new Set(['omega', ...vocabulary.defined, ...vocabulary.inputs, ...sets, ...settings.keys()]);
  for (const name of [...used, ...formulas.keys()]) printable.add(name);

  const columnOf = memo((polynomial: Polynomial) => tabulate(polynomial, scheme));
  const constant = memo((name: string): Polynomial | undefined => {
    const [, weight, axis, basis, index] = /^(?:(w)|e([xyz])|([KT]\d+)@)(0|[1-9]\d*|\?)$/.exec(name) ?? [];
    const polynomial = basis ? vocabulary.get(basis) : undefined;
    const hasAxis = scheme.axes.includes(axis as Axis);
    if (index === ANY) return hasAxis ? Polynomial.variable(axis) : undefined;
    const values = weight ? scheme.weights : hasAxis ? valuesOf(axis, scheme) : polynomial && columnOf(polynomial);
    return values?.[Number(index)] ? Polynomial.from(values[Number(index)]) : undefined;
  });

  return {
    printable: [...printable],
    has: (name) => printable.has(name) || (vocabulary.get(name) ?? constant(name)) !== undefined,
    printed: (name) => formulas.get(name)?.map(({ value }) => value) ?? [],
    setting: (name) => settings.get(name),
    constant,
  };
});
