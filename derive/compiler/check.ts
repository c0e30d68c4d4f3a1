/** Holds a program against the formulas that define its scheme, exactly, at a point that has nothing special about it. */
import { CheckError } from '../../common/errors.ts';
import type { Variant } from '../../common/kernel.ts';
import { memo } from '../../common/memo.ts';
import { MODULAR, scramble } from '../algebra/arithmetic.ts';
import { calculate } from '../algebra/calculation.ts';
import type { Rational } from '../algebra/rational.ts';
import { definitionOf, formulasIn, meaningOfMoment } from '../method/definition.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { standInFor } from './forms/interface.ts';
import { evaluate } from './graph/evaluate.ts';
import type { Program } from './graph/graph.ts';

export type Values = (name: string) => bigint;

/** The value of each name of one set of populations. `input` gives those that its collision is given. */
export function definedValues(scheme: Scheme, variant: Variant, input: Values = scramble): Values {
  const formulas = formulasIn(definitionOf(scheme));
  const lookUp: Values = memo((name) => {
    const meaning = formulas.get(name) ?? meaningOfMoment(scheme)(name) ?? standInFor(scheme, variant, name);
    return typeof meaning === 'string' ? input(meaning) : calculate(meaning, MODULAR, lookUp);
  });
  return lookUp;
}

/** Returns the program if it is right. Its populations are less these `weights`, and `step` names what made it. */
export function checked(program: Program, expected: Values, weights: readonly Rational[], step: string): Program {
  const stored = (name: string, value: bigint): bigint => {
    const weight = weights[Number(/^(?:f|post)(\d+)$/.exec(name)?.[1])];
    return weight ? MODULAR.subtract(value, MODULAR.constant(weight)) : value;
  };
  for (const [name, value] of evaluate(program, MODULAR, (name) => stored(name, scramble(name)))) {
    if (value !== stored(name, expected(name))) {
      throw new CheckError(`${name} differs from its definition after ${step}, which is a bug in momentforge`);
    }
  }
  return program;
}
