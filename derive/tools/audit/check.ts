/** Judges the formulas of a user's file against the derivation of a scheme, each on its own. */
import { listOf } from '../../../common/text.ts';
import { format } from '../../algebra/format.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { toNumber } from '../../algebra/rational.ts';
import { perScheme } from '../../method/cache.ts';
import { methodOf, takesForce } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { type Claim, type ReadOptions, readClaims } from './claims.ts';
import { exactly } from './decimals.ts';
import { type FixedRate, fixedRates } from './fixed-rate.ts';
import { agreeInValue, identitiesFor, reconcile, substituted } from './identities.ts';
import { formatList, type List, listSides, listsOf, parseList } from './lists.ts';
import { knownMisprints } from './misprints.ts';
import { roundedDecimals } from './rounding.ts';
import { contrast, NO_DIFFERENCE, residualOf, type Sides, type Verdict } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

type Finding = Omit<Verdict, 'id' | 'line' | 'written'>;

/** With the two sides in common names, unless they are equal. */
type Comparison = Finding & { readonly sides?: Sides };

const MATCH: Finding = { status: 'match', ...NO_DIFFERENCE, notes: [] };

/** The scheme with one option changed, in every way that its collision allows. */
const variantsOf = perScheme((scheme) =>
  (['attractor', 'forcing'] as const).flatMap((option) =>
    methodOf(scheme)
      [option].filter((value) => value !== scheme[option])
      .map((value) => ({ flag: `--${option} ${value}`, variant: { ...scheme, [option]: value } })),
  ),
);

function compareSides(scheme: Scheme, name: string, typed: Polynomial, original: Sides): Comparison {
  if (residualOf(original).isZero) return MATCH;
  const identities = identitiesFor(scheme, name, original);
  if (agreeInValue(scheme, original, identities)) return MATCH;

  const { sides, steps } = reconcile(original, identities);
  const asTyped = substituted(typed, steps);
  const decimals = roundedDecimals(asTyped, sides.derived);
  const notes = decimals.length > 0 ? [`It is right but for the rounding of ${listOf(decimals, 'and')}.`] : [];
  const status = decimals.length > 0 ? 'rounded' : 'mismatch';
  return { status, ...contrast(sides, asTyped), corrected: format(sides.derived), notes, sides };
}

function compare(scheme: Scheme, name: string, typed: Polynomial): Comparison {
  const original = { written: exactly(typed), derived: vocabularyOf(scheme).get(name) as Polynomial };
  const at = ({ name: symbol, value }: FixedRate): Comparison => {
    const derived = substituted(original.derived, [[symbol, value]]);
    const comparison = compareSides(scheme, name, typed, { ...original, derived });
    const rate = value.constant ? toNumber(value.constant) : format(value);
    const note = `It is ${comparison.status === 'mismatch' ? 'judged' : 'right'} at the rate ${symbol} = ${rate}.`;
    return { ...comparison, rate, notes: [note, ...comparison.notes] };
  };
  const fixed = fixedRates(scheme, original).map(at);
  return fixed.find(({ status }) => status !== 'mismatch') ?? fixed[0] ?? compareSides(scheme, name, typed, original);
}

/** The formula may be right, or less wrong, for another attractor or forcing than the one that was asked for. */
function optionNotes(scheme: Scheme, name: string, typed: Polynomial, sides: Sides): string[] {
  const derived = vocabularyOf(scheme).get(name) as Polynomial;
  let notes: string[] = [];
  let least = residualOf(sides).terms.length;
  // Without a force, every force term is 0, and a misprint in one would pass.
  const hasForce = typed.variables.some((variable) => /^(F[xyz]|sigma_.*|(ms|S)\d+)$/.test(variable));
  for (const { flag, variant } of variantsOf(scheme)) {
    if (hasForce && !takesForce(variant)) continue;
    if (vocabularyOf(variant).get(name)?.equals(derived)) continue;
    const other = compare(variant, name, typed);
    if (other.status !== 'mismatch') return [`It is right under ${flag}.`];
    const { length } = residualOf(other.sides as Sides).terms;
    if (length < least)
      [notes, least] = [[`It is closer under ${flag}, where it is off by ${other.residual}.`], length];
  }
  return notes;
}

function judgeFormula(scheme: Scheme, name: string, typed: Polynomial): Finding {
  const { sides, ...finding } = compare(scheme, name, typed);
  if (!sides || finding.status !== 'mismatch') return finding;
  const copied = knownMisprints(name, residualOf(sides)).map(
    ({ remark }) => `This misprint is in the paper's manuscript too. ${remark}`,
  );
  return { ...finding, notes: [...finding.notes, ...optionNotes(scheme, name, typed, sides), ...copied] };
}

/** Reads a list now, and leaves the judging for later. */
function prepare(scheme: Scheme, { name, statement, typed }: Claim): () => Finding {
  if (typed) return () => judgeFormula(scheme, name, typed);
  const list = listsOf(scheme).get(name) as List;
  const sides = statement.locate(() => listSides(parseList(statement.text), list));
  return () =>
    residualOf(sides).isZero
      ? MATCH
      : { status: 'mismatch', ...contrast(sides), corrected: formatList(list), notes: [] };
}

/** Throws an `InputError`, with the line and the column, at the first formula that cannot be read, or with every unknown name. */
export function checkFormulas(text: string, scheme: Scheme, options: ReadOptions = {}): Verdict[] {
  const claims = readClaims(text, scheme, options);
  const judges = claims.map((claim) => prepare(scheme, claim));
  return claims.map(({ name, statement: { line, text } }, index) => {
    const { status, residual, ...details } = judges[index]();
    return { id: name, line, status, residual, written: text.trim().replace(/\s+/g, ' '), ...details };
  });
}
