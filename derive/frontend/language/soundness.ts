/** Refuses formulas that each read well but make no collision together. */
import { InputError, within } from '../../../common/errors.ts';
import { memo } from '../../../common/memo.ts';
import { seededRandom } from '../../../common/random.ts';
import { type Arithmetic, MODULAR, REAL, scramble } from '../../algebra/arithmetic.ts';
import { Atoms } from '../../algebra/atoms.ts';
import { type Calculation, calculate } from '../../algebra/calculation.ts';
import { format, plainName } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { conservedMoment, isConserved } from '../../method/conserved.ts';
import { fixedValueOf, meaningsOf, namesUsedBy } from '../../method/meanings.ts';
import { equilibriumPopulations } from '../../method/populations.ts';
import { type Monomial, momentsOf, monomialsIn, parityOf } from '../../scheme/monomial.ts';
import { languageLimits } from '../../scheme/names.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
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
  for (const [index, attractor] of scheme.attractors) check(`attractor${index}`, [attractor], index);
  for (const [index, { formula }] of scheme.rates.entries())
    check(`omega${index}`, [formula], methodOf(scheme).parts ? undefined : index);
}

/** Where roots and the like cancel in ways that polynomials cannot see, numbers decide. */
function checkConservation(scheme: Scheme, place: string): void {
  const moments = momentsOf(equilibriumPopulations(scheme) ?? [], scheme);
  const random = seededRandom(1);
  const cells = [0, 1, 2].map(() => {
    const valueFor: (name: string) => number = memo((name: string) => {
      const meaning = meaningsOf(scheme)(name);
      if (meaning) return calculate(meaning, REAL, valueFor);
      const scale = scheme.parameters.get(name) || (name === 'rho' || name === 'omega' ? 1 : 0.1);
      return scale * (0.8 + 0.4 * random());
    });
    return valueFor;
  });
  for (const monomial of ['', ...scheme.axes].filter((term) => isConserved(scheme, term))) {
    const residual = moments(monomial).minus(conservedMoment(scheme, monomial));
    if (cells.every((cell) => Math.abs(calculate(residual, REAL, cell)) < 1e-14)) continue;
    const atoms = new Atoms(cells[0]);
    const expanded: (name: string) => Polynomial = memo((name: string) => {
      const meaning = meaningsOf(scheme)(name);
      return meaning ? calculate(meaning, atoms.arithmetic, expanded) : Polynomial.variable(name);
    });
    const written = within(place, () => calculate(residual, atoms.arithmetic, expanded));
    if (written.isZero) continue;
    const [what, sum] = monomial === '' ? ['mass', 'feq'] : ['momentum', `feq*${monomial}`];
    const text = atoms.format(written);
    throw new InputError(
      `${place}: it does not keep ${what}: the residual, sum(${sum}) - ${format(conservedMoment(scheme, monomial))}, is ` +
        (text.length > 400 ? `${text.slice(0, 400)}…` : text),
    );
  }
}

export function checkFormulasOf(scheme: Scheme, places: Places): void {
  const entries = new Map<string, Calculation>([
    ...[...scheme.attractors].map(([index, attractor]) => [`attractor${index}`, attractor] as const),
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
  if (scheme.equilibrium || !scheme.compressible)
    checkConservation(scheme, places.get('equilibrium') ?? 'compressible');
}
