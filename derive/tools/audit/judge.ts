/** Judges one formula against the derivation of a scheme, whatever language it was written in. */
import { listOf } from '../../../common/text.ts';
import { format } from '../../algebra/format.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { toNumber } from '../../algebra/rational.ts';
import { perScheme } from '../../method/cache.ts';
import { methodOf, takesForce } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { exactly } from './decimals.ts';
import { type FixedRate, fixedRates } from './fixed-rate.ts';
import { agreeInValue, identitiesFor, reconcile, substituted } from './identities.ts';
import { knownMisprints } from './misprints.ts';
import { roundedDecimals } from './rounding.ts';
import { inFewestTerms } from './shortest.ts';
import { contrast, type Finding, MATCH, residualOf, type Sides } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

export interface Claim {
  readonly name: string;
  /** The right-hand side multiplied out, with each decimal as a name. */
  readonly typed: Polynomial;
  /** What it should be, in this scheme or in one with other options. */
  derivedIn(scheme: Scheme): Polynomial;
}

/** With the two sides in common names, unless they are equal. */
export type Comparison = Finding & { readonly sides?: Sides };

/** The names whose formulas an equation with this left-hand side states. In `rho*ux` that is `ux`, and in `-g3` it is `g3`. */
export function subjectsOf(scheme: Scheme, left: Polynomial): string[] {
  const isDivisor = (name: string): boolean =>
    left.terms.some(({ powers }) => powers.some(([other, power]) => other === name && power < 0));
  const names = left.variables.filter((name) => vocabularyOf(scheme).get(name) && !isDivisor(name));
  const ranks = names.map((name) => [/^cs2$/, /^rho$/, /^u[xyz]$/, /^/].findIndex((kind) => kind.test(name)));
  return names.filter((_, index) => ranks[index] === Math.max(...ranks));
}

/** The claim that `left`, a formula in our names, equals `typed`. */
export function claimOf(scheme: Scheme, left: Polynomial, typed: Polynomial): Claim {
  const subjects = subjectsOf(scheme, left);
  const isSingle = subjects.length === 1 && left.variables.length === 1 && left.degree === 1;
  const formulaIn = (variant: Scheme, name: string): Polynomial =>
    vocabularyOf(variant).get(name) ?? (vocabularyOf(scheme).get(name) as Polynomial);
  return {
    name: isSingle ? subjects[0] : format(left),
    typed,
    derivedIn: (variant) => left.substitute((name) => (subjects.includes(name) ? formulaIn(variant, name) : undefined)),
  };
}

/** The scheme with one option changed, in every way that its collision allows. */
const variantsOf = perScheme((scheme) =>
  (['attractor', 'forcing'] as const).flatMap((option) =>
    methodOf(scheme)
      [option].filter((value) => value !== scheme[option])
      .map((value) => ({ flag: `--${option} ${value}`, variant: { ...scheme, [option]: value } })),
  ),
);

function compareSides(scheme: Scheme, { name, typed }: Claim, original: Sides): Comparison {
  if (residualOf(original).isZero) return MATCH;
  const identities = identitiesFor(scheme, name, original);
  if (agreeInValue(scheme, original, identities)) return MATCH;

  const { sides: reconciled, steps } = reconcile(original, identities);
  const sides = inFewestTerms(scheme, name, reconciled, identities);
  const asTyped = substituted(typed, steps);
  const decimals = roundedDecimals(asTyped, sides.derived);
  const notes = decimals.length > 0 ? [`It is right but for the rounding of ${listOf(decimals, 'and')}.`] : [];
  return { status: decimals.length > 0 ? 'rounded' : 'mismatch', ...contrast(sides, asTyped), notes, sides };
}

/** Allows for a rate that is built in, and says nothing of why a formula may be wrong. */
export function compare(scheme: Scheme, claim: Claim): Comparison {
  const original = { written: exactly(claim.typed), derived: claim.derivedIn(scheme) };
  const at = ({ name: symbol, value }: FixedRate): Comparison => {
    const derived = substituted(original.derived, [[symbol, value]]);
    const comparison = compareSides(scheme, claim, { ...original, derived });
    const rate = value.constant ? toNumber(value.constant) : format(value);
    const note = `It is ${comparison.status === 'mismatch' ? 'judged' : 'right'} at the rate ${symbol} = ${rate}.`;
    return { ...comparison, rate, notes: [note, ...comparison.notes] };
  };
  const fixed = fixedRates(scheme, original).map(at);
  return fixed.find(({ status }) => status !== 'mismatch') ?? fixed[0] ?? compareSides(scheme, claim, original);
}

/** The formula may be right, or less wrong, for another attractor or forcing than the one that was asked for. */
function optionNotes(scheme: Scheme, claim: Claim, sides: Sides): string[] {
  const derived = claim.derivedIn(scheme);
  let notes: string[] = [];
  let least = residualOf(sides).terms.length;
  // Without a force, every force term is 0, and a misprint in one would pass.
  const hasForce = claim.typed.variables.some((variable) => /^(F[xyz]|sigma_.*|(ms|S)\d+)$/.test(variable));
  for (const { flag, variant } of variantsOf(scheme)) {
    if (hasForce && !takesForce(variant)) continue;
    if (claim.derivedIn(variant).equals(derived)) continue;
    const other = compare(variant, claim);
    if (other.status !== 'mismatch') return [`It is right under ${flag}.`];
    const { length } = residualOf(other.sides as Sides).terms;
    if (length < least)
      [notes, least] = [[`It is closer under ${flag}, where it is off by ${other.residual}.`], length];
  }
  return notes;
}

export function judge(scheme: Scheme, claim: Claim): Comparison {
  const comparison = compare(scheme, claim);
  const { status, sides, notes } = comparison;
  if (!sides || status !== 'mismatch') return comparison;
  const copied = knownMisprints(claim.name, residualOf(sides)).map(
    ({ remark }) => `This misprint is in the paper's manuscript too. ${remark}`,
  );
  return { ...comparison, notes: [...notes, ...optionNotes(scheme, claim, sides), ...copied] };
}
