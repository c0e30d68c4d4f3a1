/** Judges an equation with any number of sides, at each value of its free indices and for each component. */
import { cheapest } from '../../../../common/collections.ts';
import { attempted, InputError } from '../../../../common/errors.ts';
import type { Expression } from '../../../../common/expression.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { monomialsIn, subscripted } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { isSubject, type Judgement, judgeEquality, polynomialOf } from './equality.ts';
import { type Equation, rangeIn } from './equations.ts';
import { ANY, knownOf } from './known.ts';
import { FreeIndex, type Meaning, type Setting, type Value, withIndex } from './meaning.ts';
import { keyOf } from './symbols.ts';
import { type Tokens, writtenAs } from './tokens.ts';
import { isSum, type Node, type Side } from './tree.ts';

export interface Parsed extends Equation {
  readonly parsed: readonly (Side | InputError)[];
}

/** A judgement, with the left-hand side that it is about and the side that was judged. */
export interface Outcome extends Judgement {
  readonly left: Tokens;
  readonly right: Tokens;
}

const MOST_INSTANCES = 400;

const componentsOf = (value: Value): Expression[] => (Array.isArray(value) ? value : [value]);

const severityOf = ({ status }: Judgement): number => ['match', 'rounded', 'mismatch'].indexOf(status);

export class Chain {
  /** Sides in the middle that could not be read. */
  readonly skipped = new Map<Tokens, string>();

  private readonly scheme: Scheme;
  private readonly meaning: Meaning;
  private readonly equation: Parsed;

  constructor(scheme: Scheme, meaning: Meaning, equation: Parsed) {
    this.scheme = scheme;
    this.meaning = meaning;
    this.equation = equation;
  }

  /** Throws the reason why there is none. */
  outcomes(): Outcome[] {
    const { sides, conditions } = this.equation;
    if (sides.length < 2) {
      this.side(0);
      throw new InputError('it is not an equation');
    }
    const settings = this.instances({});
    const letters = Object.keys(settings[0]?.indices ?? {});
    if (conditions.length > 0 && letters.length === 0) {
      this.left(0, {});
      throw new InputError('it holds under a condition');
    }
    if (settings.length === 0) throw new InputError('its condition fits no velocity of this lattice');
    return settings.flatMap((setting) => {
      const at = letters.map((letter) => `${letter} = ${setting.indices?.[letter]}`).join(', ');
      return this.outcomesAt(setting).map((outcome) =>
        at && outcome.status !== 'match'
          ? { ...outcome, notes: [`This is the equation at ${at}.`, ...outcome.notes] }
          : outcome,
      );
    });
  }

  private side(index: number): Side {
    const side = this.equation.parsed.at(index) as Side | InputError;
    if (side instanceof InputError) throw side;
    return side;
  }

  /** A setting for each value of the indices that are free on the left. */
  private instances(setting: Setting): Setting[] {
    const error = attempted(() => this.left(0, setting));
    if (!(error instanceof FreeIndex)) return [setting];
    const { letter, values } = error;
    const { conditions, parsed } = this.equation;
    const ranges = conditions.map((condition) => rangeIn(condition, letter, values));
    if (ranges.includes(undefined)) throw new InputError('it holds under a condition that is not understood');
    const recurs = parsed
      .slice(1)
      .some((side) => side instanceof InputError || side.symbols.some(({ index }) => index.includes(letter)));
    if (ranges.length === 0 && !recurs) throw new InputError(`it does not say for which ${letter} it holds`);
    const chosen = values.filter((value) => ranges.every((range) => range?.includes(value)));
    const settings = chosen.flatMap((value) => this.instances(withIndex(setting, letter, value)));
    if (settings.length > MOST_INSTANCES) throw new InputError('it has too many free indices');
    return settings;
  }

  /** Σ (K g) e_x e_y has a name, and has no other way to be written. */
  private momentOfKernel(node: Node, setting: Setting): Expression | undefined {
    const body = node.kind === 'series' ? node.body : undefined;
    const factors =
      body?.kind === 'product' ? body.factors : body ? [{ sign: '', node: body, indices: [] } as const] : [];
    const rest = factors.filter((factor) => !(factor.node.kind === 'symbol' && keyOf(factor.node).startsWith('|K g|')));
    if (rest.length !== factors.length - 1) return undefined;
    const [value] =
      rest.length > 0
        ? componentsOf(this.meaning.of({ kind: 'product', factors: rest }, { ...setting, velocity: ANY }))
        : [];
    const power = value ? polynomialOf(this.scheme, value) : Polynomial.ONE;
    const [[monomial, factor] = [], other] = power ? monomialsIn(power) : [];
    const name = subscripted('Kg', monomial ?? ANY);
    return factor?.equals(1) && !other && knownOf(this.scheme).has(name) ? { kind: 'name', name } : undefined;
  }

  private left(index: number, setting: Setting): Expression[] {
    const { node } = this.side(index);
    return componentsOf(this.momentOfKernel(node, setting) ?? this.meaning.of(node, setting));
  }

  /** In `g_0 = g_1 = 0` each name is a left-hand side. If the first side is unknown, the next may serve. */
  private outcomesAt(setting: Setting): Outcome[] {
    const { sides } = this.equation;
    const values = sides.slice(0, -1).map((_, index) => attempted(() => this.left(index, setting)));
    const first = values.findIndex((value) => !(value instanceof InputError));
    if (first < 0) throw values[0];
    const isNamed = (value: Expression[] | InputError): boolean =>
      !(value instanceof InputError) && value.length === 1 && isSubject(this.scheme, value[0]);
    const lefts = [...values.keys()].filter((index) => index === first || isNamed(values[index]));
    const rights = [...sides.keys()].filter((index) => index > first && !lefts.includes(index));
    const outcomes = lefts.flatMap((index) =>
      (values[index] as Expression[]).map((_, axis, left) => this.outcomeOf(index, left, axis, rights, setting)),
    );
    for (const index of values.keys())
      if (index < first) this.skipped.set(sides[index], (values[index] as InputError).message);
    return outcomes;
  }

  /** The worst of the sides counts, except a sum in the middle, which only says what the left-hand side is. */
  private outcomeOf(
    index: number,
    left: readonly Expression[],
    axis: number,
    rights: readonly number[],
    setting: Setting,
  ): Outcome {
    const { sides } = this.equation;
    const judged = (right: number): Outcome => ({
      ...this.judgeSide(index, left, axis, right, setting),
      left: sides[index],
      right: sides[right],
    });
    let outcome = judged(rights[rights.length - 1]);
    const remarks: string[] = [];
    for (const right of rights.slice(0, -1)) {
      const other = attempted(() => judged(right));
      if (other instanceof InputError) this.skipped.set(sides[right], other.message);
      else if (other.status === 'mismatch' && isSum(this.side(right).node))
        remarks.push(`But ${writtenAs(sides[right])}, which stands in the middle, is not equal to it.`);
      else if (severityOf(other) > severityOf(outcome)) outcome = other;
    }
    return { ...outcome, notes: [...outcome.notes, ...remarks] };
  }

  /** `a/bc` is given the benefit of the doubt. */
  private judgeSide(
    index: number,
    left: readonly Expression[],
    axis: number,
    right: number,
    setting: Setting,
  ): Judgement {
    const { node, strays } = this.side(right);
    const subject = left[axis];
    const isBasis = subject.kind === 'name' && /^[KT]\d+$/.test(subject.name);
    const circumstances = {
      inline: this.equation.inline,
      isSum: subject.kind !== 'name' && isSum(this.side(index).node),
    };
    const reading = (tight: boolean): Judgement => {
      const value = componentsOf(this.meaning.of(node, { ...setting, tight, velocity: isBasis ? ANY : undefined }));
      const isNull = value.length === 1 && value[0].kind === 'number' && Number(value[0].text) === 0;
      if (value.length !== left.length && !isNull)
        throw new InputError('its sides have different numbers of components');
      const written = value[isNull ? 0 : axis];
      const judgement = judgeEquality(this.scheme, subject, written, circumstances);
      return strays.length > 0 ? { derived: polynomialOf(this.scheme, written), ...judgement } : judgement;
    };
    const loose = attempted(() => reading(false));
    const isSettled = !this.meaning.isAmbiguous || (!(loose instanceof InputError) && loose.status === 'match');
    const readings = [loose, ...(isSettled ? [] : [attempted(() => reading(true))])];
    const judgement = cheapest(readings, (one) =>
      one instanceof InputError ? Infinity : severityOf(one) * 1e6 + one.residual.length,
    );
    if (judgement instanceof InputError) throw judgement;

    const faults = strays.map(
      ({ text, line }) => `The "${text}" on line ${line} closes nothing. The formula is judged without it.`,
    );
    if (faults.length === 0) return judgement;
    return { ...judgement, status: 'mismatch', claim: undefined, notes: [...faults, ...judgement.notes] };
  }
}
