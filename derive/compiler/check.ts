/** Holds a program against the formulas that define its scheme, exactly, at a point that has nothing special about it. */
import { CheckError } from '../../common/errors.ts';
import type { Variant } from '../../common/kernel.ts';
import { memo, memoByValue } from '../../common/memo.ts';
import { MODULAR, scramble } from '../algebra/arithmetic.ts';
import { calculate } from '../algebra/calculation.ts';
import { perScheme } from '../method/cache.ts';
import { definitionOf, formulasIn } from '../method/definition.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { standInFor } from './forms/interface.ts';
import { evaluate } from './graph/evaluate.ts';
import type { Program } from './graph/graph.ts';

type Values = (name: string) => bigint;

function definedValues(scheme: Scheme, variant: Variant): Values {
  const formulas = formulasIn(definitionOf(scheme));
  const lookUp: Values = memo((name) => {
    const meaning = formulas.get(name) ?? standInFor(scheme, variant, name);
    return typeof meaning === 'string' ? scramble(meaning) : calculate(meaning, MODULAR, lookUp);
  });
  return lookUp;
}

const expectations = perScheme((scheme) => memoByValue((variant: Variant) => definedValues(scheme, variant)));

/** Returns the program if it is right. `step` names what made it. */
export function checked(
  program: Program,
  scheme: Scheme,
  variant: Variant,
  departures: boolean,
  step: string,
): Program {
  const expected = expectations(scheme)(variant);
  const stored = (name: string, value: bigint): bigint => {
    const direction = /^(?:f|post)(\d+)$/.exec(name)?.[1];
    return departures && direction
      ? MODULAR.subtract(value, MODULAR.constant(scheme.weights[Number(direction)]))
      : value;
  };
  for (const [name, value] of evaluate(program, MODULAR, (name) => stored(name, scramble(name)))) {
    if (value !== stored(name, expected(name))) {
      throw new CheckError(`${name} differs from its definition after ${step}, which is a bug in momentforge`);
    }
  }
  return program;
}
