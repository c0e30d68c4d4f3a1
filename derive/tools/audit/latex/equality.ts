/** Judges `left = right`, once both are arithmetic in our names. */
import { attempted, InputError } from '../../../../common/errors.ts';
import type { Expression } from '../../../../common/expression.ts';
import { type Calculation, formatCalculation, namesIn } from '../../../algebra/calculation.ts';
import { expand } from '../../../algebra/expand.ts';
import { plainName } from '../../../algebra/format.ts';
import { degreeOf, Polynomial, type Term } from '../../../algebra/polynomial.ts';
import { ONE, rational } from '../../../algebra/rational.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { exactly, withDecimalsNamed } from '../decimals.ts';
import { type Claim, claimOf, judge, subjectsOf } from '../judge.ts';
import { type Finding, MATCH, residualOf, type Sides } from '../verdict.ts';
import { vocabularyOf } from '../vocabulary.ts';
import { agreeAtPoints, type Values, valueOfCalculation, valueOfExpression } from './in-value.ts';
import { knownOf } from './known.ts';

export interface Judgement extends Finding {
  /** Nothing, if the left-hand side has no name. */
  readonly id?: string;
  /** What the right-hand side should be, unless it matches. */
  readonly derived?: Calculation;
  readonly claim?: Claim;
}

export interface Circumstances {
  /** Whether the equation stands in the text, where a number is more often a value than a formula. */
  readonly inline?: boolean;
  /** Whether the left-hand side is a sum over the lattice, which has a value even if it names no formula. */
  readonly isSum?: boolean;
}

const DOUBLE = rational(1, 2n ** 50n);
const OF_A_FLOW = /^(rho|[uF]?[xyz]|cs2|omega\d*)$/;

/** A long fraction is printed as the nearest double. */
export function agreeInDoubles(sides: Sides): boolean {
  const sizes = new Map(sides.derived.terms.map(({ powers, coefficient }) => [`${powers}`, coefficient.abs()]));
  return residualOf(sides).terms.every(({ powers, coefficient }) =>
    sizes.get(`${powers}`)?.mul(DOUBLE).gte(coefficient.abs()),
  );
}

/** With each decimal as a name. It is nothing for an expression that is no polynomial. */
export function polynomialOf(scheme: Scheme, expression: Expression): Polynomial | undefined {
  const resolve = (name: string): Polynomial => knownOf(scheme).constant(name) ?? Polynomial.variable(name);
  return [withDecimalsNamed(expression), expression].reduce<Polynomial | undefined>((found, form) => {
    const result = found ?? attempted(() => expand(form, resolve));
    return result instanceof InputError ? undefined : result;
  }, undefined);
}

function namesOf(node: Expression): string[] {
  if (node.kind === 'name') return [node.name];
  if (node.kind === 'binary') return [node.left, node.right].flatMap(namesOf);
  return node.kind === 'call' ? node.operands.flatMap(namesOf) : node.kind === 'negate' ? namesOf(node.operand) : [];
}

/** Whether a side is a name that has a formula. */
export function isSubject(scheme: Scheme, side: Expression): boolean {
  const { constant, printed } = knownOf(scheme);
  if (side.kind !== 'name') return false;
  return (vocabularyOf(scheme).get(side.name) ?? constant(side.name) ?? printed(side.name)[0]) !== undefined;
}

/** Of a left-hand side that is a polynomial. */
function claimFor(scheme: Scheme, left: Expression, typed: Polynomial, isSum?: boolean): Claim {
  const name = left.kind === 'name' ? left.name : '';
  const own = !vocabularyOf(scheme).get(name) && (knownOf(scheme).constant(name) ?? knownOf(scheme).printed(name)[0]);
  if (own instanceof Polynomial) return { name, typed, derivedIn: () => own };
  const polynomial = polynomialOf(scheme, left);
  if (!polynomial) throw new InputError('its left-hand side is not a polynomial');
  if (!isSum && subjectsOf(scheme, exactly(polynomial)).length === 0) {
    throw new InputError(
      `its left-hand side has no formula${name && `: ${plainName(name)} is an input of the collision`}`,
    );
  }
  return isSum
    ? { name: '', typed, derivedIn: () => exactly(polynomial) }
    : claimOf(scheme, exactly(polynomial), typed);
}

function judgeInValue(scheme: Scheme, id: string, derived: Calculation, right: Expression): Judgement {
  const sides = (values: Values): [number, number] => [
    valueOfExpression(right, values),
    valueOfCalculation(derived, values),
  ];
  const subject = namesIn(derived).includes(id) ? undefined : id;
  if (agreeAtPoints(scheme, sides, subject)) return { ...MATCH, id };
  const notes = ['It is not a polynomial, so it is compared by value, and no single term is shown.'];
  return { id, status: 'mismatch', residual: 'not 0', differences: [], notes, derived };
}

/** Most papers print the equilibrium to second order, whatever their collision relaxes towards. */
function truncationNotes(sides: Sides): string[] {
  const orderOf = ({ powers }: Term): number =>
    degreeOf({ coefficient: ONE, powers: powers.filter(([name]) => /^u.$/.test(name)) });
  const isCut =
    sides.written.terms.every((term) => orderOf(term) <= 2) &&
    residualOf(sides).terms.every((term) => orderOf(term) > 2);
  return isCut ? ['It is right to second order in the velocity, which is all that --collision srt has.'] : [];
}

function compared(scheme: Scheme, left: Expression, right: Expression, isSum?: boolean): Judgement {
  const { printed, setting } = knownOf(scheme);
  const name = left.kind === 'name' ? left.name : '';
  const typed = polynomialOf(scheme, right);
  const chosen = setting(name);
  if (chosen) {
    if (judgeInValue(scheme, name, chosen, right).status === 'match') return { ...MATCH, id: name };
    throw new InputError(`it chooses ${plainName(name)}, which in this scheme is ${formatCalculation(chosen)}`);
  }
  const isAsPrinted = (derived: Calculation): boolean =>
    typed !== undefined && derived instanceof Polynomial && agreeInDoubles({ written: exactly(typed), derived });
  if (printed(name).some(isAsPrinted)) return { ...MATCH, id: name };
  const [formula] = printed(name);
  if (formula && !(formula instanceof Polynomial)) return judgeInValue(scheme, name, formula, right);
  if (!polynomialOf(scheme, left)) {
    const sides = (values: Values): [number, number] => [
      valueOfExpression(left, values),
      valueOfExpression(right, values),
    ];
    if (agreeAtPoints(scheme, sides)) return MATCH;
  }

  const claim = claimFor(scheme, left, typed ?? Polynomial.ZERO, isSum);
  if (!typed) return judgeInValue(scheme, claim.name, claim.derivedIn(scheme), right);
  if (isAsPrinted(claim.derivedIn(scheme))) return { ...MATCH, id: claim.name };
  const { sides, ...finding } = judge(scheme, claim);
  const notes = [...finding.notes, ...(sides && /^feq\d/.test(name) ? truncationNotes(sides) : [])];
  return { ...finding, notes, id: claim.name, ...(sides && { derived: sides.derived }), claim };
}

/** Throws the reason why an equation that does not hold is still not wrong: it is about one flow, or one choice. */
export function judgeEquality(
  scheme: Scheme,
  left: Expression,
  right: Expression,
  { inline, isSum }: Circumstances,
): Judgement {
  const judgement = compared(scheme, left, right, isSum);
  const id = judgement.id ? plainName(judgement.id) : undefined;
  if (judgement.status !== 'mismatch') return { ...judgement, id };
  if (JSON.stringify(left) === JSON.stringify(right)) throw new InputError('its sides are the same');
  const names = [left, right].map(namesOf);
  if (names.flat().every((name) => OF_A_FLOW.test(name)) && names[0].some((name) => /^(rho|u.)$/.test(name)))
    throw new InputError('it is about one flow, and is no formula of the collision');
  if ((isSum || /^(feq|S)\d/.test(id ?? '')) && names[1].some((name) => /^omega\d/.test(name)))
    throw new InputError('it has a rate where none belongs; if that is a weight, say so with the name \\omega_*=w*');
  if (/^T\d/.test(id ?? '') && !names[1].some((name) => /^(e.\?|[xyz])$/.test(name)))
    throw new InputError('this T is no polynomial in the velocity, and may be a temperature');
  const value = names[1].length === 0 && valueOfExpression(right, () => 0);
  const derived = judgement.claim?.derivedIn(scheme) ?? judgement.derived;
  if (value !== false && (inline || value !== 0) && derived && namesIn(derived).length > 0)
    throw new InputError(`it gives a value to ${id ?? 'a sum'}, which in this scheme is no constant`);
  return { ...judgement, id };
}
