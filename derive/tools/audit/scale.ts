/** Recognises formulas that are right but for the sign or scale of a basis vector, which is an author's to choose. */
import { listOf } from '../../../common/text.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { isZero, type Rational, rational } from '../../algebra/rational.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { exactly } from './decimals.ts';
import { exactCellOf } from './identities.ts';
import { type Claim, compare } from './judge.ts';

/** For each family of names, the power of a basis vector's scale that it has. Those of a line share their basis. */
const FAMILIES: readonly Readonly<Record<string, 1 | -1>>[] = [
  { K: 1, ms: 1, g: -1 },
  { T: 1 },
  { kappa: 1, moment: 1, relaxed: 1 },
];

function placeOf(name: string): { family?: (typeof FAMILIES)[number]; stem: string; index: number } {
  const [, stem = '', index] = /^([A-Za-z]+)(\d+)$/.exec(name) ?? [];
  return { family: FAMILIES.find((family) => Object.hasOwn(family, stem)), stem, index: Number(index) };
}

function isRight(scheme: Scheme, claim: Claim, typed: Polynomial): boolean {
  return compare(scheme, { ...claim, typed }).status !== 'mismatch';
}

/** The simple number by which `typed` is the derived formula, if there is one. A rate that it lacks counts as 1. */
function factorOf(scheme: Scheme, claim: Claim, typed: Polynomial): Rational | undefined {
  const [written, cell] = [exactly(typed), exactCellOf(scheme)];
  const shared = written.variables.includes('omega') ? cell('omega') : rational(1);
  const bottom = claim
    .derivedIn(scheme)
    .evaluate((name) => (/^omega\d/.test(name) && !written.variables.includes(name) ? shared : cell(name)));
  const ratio = isZero(bottom) ? bottom : written.evaluate(cell).div(bottom);
  const simple = ratio.abs().lt(1000) ? [ratio.simplify(2e-5)].filter(({ n, d }) => n * d <= 1000n) : [];
  return [rational(-1), ...simple]
    .filter((factor) => !isZero(factor) && !factor.equals(1))
    .find((factor) => isRight(scheme, claim, typed.times(factor.inverse())));
}

function noteOn(scheme: Scheme, name: string, factor: Rational): string {
  const fault = `It is right but for ${factor.equals(-1) ? 'its sign' : `a factor of ${factor.toFraction()}`}`;
  const { family, stem, index } = placeOf(name);
  if (!family) return `${fault}.`;
  const scale = factor.pow(family[stem]);
  const cause = scale.equals(-1) ? 'had the other sign' : `were scaled by ${scale.toFraction()}`;
  if (!family.K) return `${fault}, as if its basis vector ${cause}.`;
  const key = `scale: {${index}: ${scheme.scale[index].mul(scale).toFraction()}}`;
  return `${fault}, as if the basis vector K${index} ${cause}. If that is meant, put "${key}" in the scheme file.`;
}

/**
 * A note for each of these wrong formulas that a scale explains. A scale is learnt only from a formula of that basis
 * vector itself. In any other, a factor before one g is as likely to be a typo.
 */
export function scaleNotes(scheme: Scheme, wrong: readonly Claim[]): Map<Claim, string[]> {
  const notes = new Map<Claim, string[]>();
  const factors = new Map<string, Rational>();
  const order = ({ name }: Claim): number => (placeOf(name).family ? placeOf(name).index : scheme.moments.length);
  for (const claim of wrong.toSorted((a, b) => order(a) - order(b))) {
    const scaled = claim.typed.variables.filter((name) => factors.has(name) && name !== claim.name);
    const typed = claim.typed.substitute((name) =>
      scaled.includes(name) ? Polynomial.variable(name).times(factors.get(name) as Rational) : undefined,
    );
    if (scaled.length > 0 && isRight(scheme, claim, typed)) {
      notes.set(claim, [`It is right with the sign or scale that this file gives ${listOf(scaled, 'and')}.`]);
      continue;
    }
    const factor = factorOf(scheme, claim, typed);
    if (!factor) continue;
    notes.set(claim, [noteOn(scheme, claim.name, factor)]);
    const { family = {}, stem, index } = placeOf(claim.name);
    for (const [other, power] of Object.entries(family)) factors.set(other + index, factor.pow(power * family[stem]));
  }
  return notes;
}
