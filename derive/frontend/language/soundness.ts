/** Refuses formulas that each read well but make no collision together. */
import { InputError, within } from '../../../common/errors.ts';
import { memo } from '../../../common/memo.ts';
import { type Arithmetic, MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { type Calculation, calculate } from '../../algebra/calculation.ts';
import { plainName } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { fixedValueOf, meaningsOf, namesUsedBy } from '../../method/meanings.ts';
import { type Monomial, monomialsIn, parityOf } from '../../scheme/monomial.ts';
import { languageLimits } from '../../scheme/names.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { checkConservation } from './conservation.ts';
import type { Places } from './formulas.ts';

/** A bound on the degree of a formula once it is a single fraction. */
const DEGREE: Arithmetic<number> = {
  constant: () => 0,
  add: Math.max,
  subtract: Math.max,
  multiply: (left, right) => left + right,
  reciprocal: (degree) => degree,
  call: () => 1,
};

const NO_ZERO_DIVISOR: Arithmetic<bigint> = {
  ...MODULAR,
  reciprocal(value) {
    if (value === 0n) throw new InputError('it divides by zero, at least where there is no force');
    return MODULAR.reciprocal(value);
  },
};

/** Follows every name to its end, each after all that it needs. */
function checkDefinitions(scheme: Scheme, places: Places, entries: ReadonlyMap<string, Calculation>): void {
  const meaningOf = (name: string): Calculation | undefined => entries.get(name) ?? meaningsOf(scheme)(name);
  const isForce = (name: string): boolean =>
    scheme.carried
      ? /^u[xyz]$/.test(name)
      : /^F[xyz]$/.test(name) || (scheme.compressible && /^k(post)?_[xyz]$/.test(name));
  const spoken = (name: string): string =>
    /^omega\d/.test(name) ? `rate_${scheme.rates[Number(name.slice(5))].groups[0]}` : plainName(name);
  const open: string[] = [];
  const visit: (name: string) => { degree: number; value: bigint } = memo((name: string) => {
    const meaning = meaningOf(name);
    if (!meaning) return { degree: 1, value: isForce(name) ? 0n : scramble(name) };
    const place = places.get(name) ?? places.get(open.findLast((other) => places.has(other)) as string) ?? name;
    if (open.includes(name)) {
      throw new InputError(
        `${place}: a circle of definitions: ${[...open.slice(open.indexOf(name)), name].map(spoken).join(' → ')}`,
      );
    }
    open.push(name);
    const degree = Math.max(
      1,
      calculate(meaning, DEGREE, (inner) => visit(inner).degree),
    );
    open.pop();
    if (degree > languageLimits.degree) {
      throw new InputError(
        `${place}: it is too large to expand: written out, its degree passes ${languageLimits.degree}`,
      );
    }
    return { degree, value: within(place, () => calculate(meaning, NO_ZERO_DIVISOR, (inner) => visit(inner).value)) };
  });
  for (const name of [...scheme.definitions.keys(), ...entries.keys()]) visit(name);
}

/** Whether the collision has fixed a central moment by the time that it comes to this one. */
function isKnownBy({ moments, sequence }: Scheme, monomial: Monomial, index: number): boolean {
  // Moments that share a term are solved together, and so are those of one order and parity.
  const parities = new Set([parityOf(monomial)]);
  const paritiesOf = (other: number): Monomial[] =>
    monomialsIn(moments[other].polynomial).map(([term]) => parityOf(term));
  const peers = sequence.filter((other) => moments[other].order === monomial.length);
  for (const parity of parities) {
    for (const other of peers.filter((peer) => paritiesOf(peer).includes(parity)))
      for (const more of paritiesOf(other)) parities.add(more);
  }
  const isNeeded = (other: number): boolean =>
    moments[other].order < monomial.length ||
    (peers.includes(other) && paritiesOf(other).some((parity) => parities.has(parity)));
  return monomial.length <= moments[index].order && !sequence.slice(sequence.indexOf(index)).some(isNeeded);
}

function checkOrder(scheme: Scheme, places: Places): void {
  const check = (key: string, formulas: readonly Polynomial[], index?: number): void => {
    const early = [...namesUsedBy(scheme, formulas)].find(
      (name) =>
        name.startsWith('kpost_') && (index === undefined || !isKnownBy(scheme, name.slice('kpost_'.length), index)),
    );
    if (early)
      throw new InputError(
        `${places.get(key)}: ${early} is not known yet; only an attractor may use it, of a later moment`,
      );
  };
  check('equilibrium', scheme.equilibrium ?? []);
  if ([...namesUsedBy(scheme, scheme.equilibrium ?? [])].some((name) => /^f(eq|shear)\d/.test(name)))
    throw new InputError(`${places.get('equilibrium')}: a circle of definitions: it uses feq, which it defines`);
  for (const [index, source] of scheme.sources) check(`source${index}`, [source]);
  for (const [index, attractor] of scheme.attractors) check(`attractor${index}`, [attractor], index);
  for (const [index, { formula }] of scheme.rates.entries())
    check(`omega${index}`, [formula], methodOf(scheme).parts ? undefined : index);
}

export function checkFormulasOf(scheme: Scheme, places: Places): void {
  const entries = new Map<string, Calculation>([
    ...[...scheme.attractors].map(([index, attractor]) => [`attractor${index}`, attractor] as const),
    ...[...scheme.sources].map(([index, source]) => [`source${index}`, source] as const),
    ...scheme.rates.map(({ formula }, index) => [`omega${index}`, formula] as const),
    ['equilibrium', Polynomial.sum((scheme.equilibrium ?? []).map((population, index) => population.times(index + 1)))],
  ]);
  checkDefinitions(scheme, places, entries);
  for (const [index, { formula }] of scheme.rates.entries()) {
    const value = fixedValueOf(scheme, formula) ?? 1;
    if (value < 0 || value > 2) {
      throw new InputError(`${places.get(`omega${index}`)}: a rate must lie between 0 and 2, not ${value}`);
    }
  }
  checkOrder(scheme, places);
  const conservesMore =
    methodOf(scheme).parts && scheme.moments.some(({ role, order }) => role === 'conserved' && order > 1);
  if (scheme.equilibrium || !scheme.compressible || conservesMore)
    checkConservation(scheme, places.get('equilibrium') ?? (conservesMore ? 'conserves' : 'compressible'));
}
