/** Judges the formulas of a user's file against the derivation of a scheme, each on its own. */
import { InputError } from '../../common/errors.ts';
import { type Expression, ExpressionError, offsetOfName, parseExpression } from '../../common/expression.ts';
import { closest, listOf, quote } from '../../common/text.ts';
import { expand } from '../algebra/expand.ts';
import { format } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { perScheme } from '../method/cache.ts';
import { methodOf, takesForce } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Assignment, readAssignments } from './formula-file.ts';
import { agreeInValue, identitiesFor, reconcile } from './identities.ts';
import { formatList, type List, listSides, listsOf, parseList } from './lists.ts';
import { knownMisprints } from './misprints.ts';
import { roundedDecimals } from './rounding.ts';
import { contrast, NO_DIFFERENCE, residualOf, type Sides, type Verdict } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

type Finding = Omit<Verdict, 'id' | 'line' | 'written'>;

/** A formula that has been read and multiplied out. */
interface Claim {
  readonly name: string;
  readonly expression: Expression;
  readonly written: Polynomial;
}

const MATCH: Finding = { status: 'match', ...NO_DIFFERENCE, notes: [] };

/** The scheme with one option changed, in every way that its collision allows. */
const variantsOf = perScheme((scheme) =>
  (['attractor', 'forcing'] as const).flatMap((option) =>
    methodOf(scheme)
      [option].filter((value) => value !== scheme[option])
      .map((value) => ({ flag: `--${option} ${value}`, variant: { ...scheme, [option]: value } })),
  ),
);

/** A name with the same letters, or one that is close, or else a sample of each family of names. */
function suggest(name: string, names: readonly string[]): string {
  const letters = (word: string): string => [...word.toLowerCase().replaceAll('_', '')].sort().join('');
  const bare = name.replace(/^.*\./, '');
  const guess = names.find((other) => letters(other) === letters(bare) && !/\d\d/.test(other)) ?? closest(bare, names);
  if (guess) return `did you mean "${guess}"?`;
  const families = new Map(names.map((other) => [other.replace(/(?<=.)(\d+|_.*|[xyz])$/, ''), other]));
  return `the names are like ${listOf([...families.values()], 'and')}`;
}

function readClaim(scheme: Scheme, { name, text }: Assignment): Claim {
  const { inputs, defined, has, get } = vocabularyOf(scheme);
  if (inputs.includes(name)) throw new InputError('this is an input of the collision, and has no formula');
  if (!get(name)) {
    throw new InputError(
      `${scheme.name} has no such formula; ${suggest(name, [...defined, ...listsOf(scheme).keys()])}`,
    );
  }
  const expression = parseExpression(text);
  const written = expand(expression, (symbol) => {
    if (has(symbol)) return Polynomial.variable(symbol);
    const reason = `unknown name ${quote(symbol)}; ${suggest(symbol, [...defined, ...inputs])}`;
    throw new ExpressionError(reason, offsetOfName(text, symbol));
  });
  return { name, expression, written };
}

/** Also gives the two sides in common names, unless they are equal. */
function compare(scheme: Scheme, { name, expression, written }: Claim): Finding & { sides?: Sides } {
  const original = { written, derived: vocabularyOf(scheme).get(name) as Polynomial };
  if (residualOf(original).isZero) return MATCH;
  const identities = identitiesFor(scheme, name, original);
  if (agreeInValue(scheme, original, identities)) return MATCH;

  const { sides, steps } = reconcile(original, identities);
  const decimals = roundedDecimals(expression, steps, sides.derived);
  const notes = decimals.length > 0 ? [`It is right but for the rounding of ${listOf(decimals, 'and')}.`] : [];
  const status = decimals.length > 0 ? 'rounded' : 'mismatch';
  return { status, ...contrast(sides), corrected: format(sides.derived), notes, sides };
}

/** The formula may be right, or less wrong, for another attractor or forcing than the one that was asked for. */
function optionNotes(scheme: Scheme, claim: Claim, sides: Sides): string[] {
  const derived = vocabularyOf(scheme).get(claim.name) as Polynomial;
  let notes: string[] = [];
  let least = residualOf(sides).terms.length;
  // Without a force, every force term is 0, and a misprint in one would pass.
  const hasForce = claim.written.variables.some((name) => /^(F[xyz]|sigma_.*|(ms|S)\d+)$/.test(name));
  for (const { flag, variant } of variantsOf(scheme)) {
    if (hasForce && !takesForce(variant)) continue;
    if (vocabularyOf(variant).get(claim.name)?.equals(derived)) continue;
    const other = compare(variant, claim);
    if (other.status !== 'mismatch') return [`It is right under ${flag}.`];
    const { length } = residualOf(other.sides as Sides).terms;
    if (length < least)
      [notes, least] = [[`It is closer under ${flag}, where it is off by ${other.residual}.`], length];
  }
  return notes;
}

function judgeClaim(scheme: Scheme, claim: Claim): Finding {
  const { sides, ...finding } = compare(scheme, claim);
  if (!sides || finding.status !== 'mismatch') return finding;
  const copied = knownMisprints(claim.name, residualOf(sides)).map(
    ({ remark }) => `This misprint is in the paper's manuscript too. ${remark}`,
  );
  return { ...finding, notes: [...optionNotes(scheme, claim, sides), ...copied] };
}

function judgeList(sides: Sides, list: List): Finding {
  if (residualOf(sides).isZero) return MATCH;
  return { status: 'mismatch', ...contrast(sides), corrected: formatList(list), notes: [] };
}

/** Reads a statement now, and leaves the judging for later. */
function prepare(scheme: Scheme, statement: Assignment): () => Finding {
  const list = listsOf(scheme).get(statement.name);
  if (list) {
    const sides = listSides(parseList(statement.text), list);
    return () => judgeList(sides, list);
  }
  const claim = readClaim(scheme, statement);
  return () => judgeClaim(scheme, claim);
}

/** Throws an `InputError`, with the line and the column, at the first formula that cannot be read. */
export function checkFormulas(text: string, scheme: Scheme): Verdict[] {
  const statements = readAssignments(text);
  const judges = statements.map((statement) => statement.locate(() => prepare(scheme, statement)));
  return statements.map(({ name, line, text }, index) => {
    const { status, residual, ...details } = judges[index]();
    return { id: name, line, status, residual, written: text.trim().replace(/\s+/g, ' '), ...details };
  });
}
