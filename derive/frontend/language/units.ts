/** The unit of a parameter, such as `Pa*s^n`, as powers of length, time and mass. */
import { InputError } from '../../../common/errors.ts';
import { type Expression, parseExpression } from '../../../common/expression.ts';
import { listOf, quote } from '../../../common/text.ts';
import { REAL } from '../../algebra/arithmetic.ts';
import { calculate } from '../../algebra/calculation.ts';
import { expand } from '../../algebra/expand.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Dimension, Scheme } from '../../scheme/scheme.ts';

/** A scalar keeps its own unit on the lattice, so kelvins and moles convert as numbers do. */
const UNITS: ReadonlyMap<string, readonly number[]> = new Map(
  Object.entries({
    m: [1, 0, 0],
    s: [0, 1, 0],
    kg: [0, 0, 1],
    Hz: [0, -1, 0],
    N: [1, -2, 1],
    Pa: [-1, -2, 1],
    J: [2, -2, 1],
    W: [2, -3, 1],
    K: [0, 0, 0],
    mol: [0, 0, 0],
  }),
);

export function readUnit(text: string | number, isParameter: (name: string) => boolean): Dimension {
  const each = (power: (base: number) => Polynomial): Dimension => [power(0), power(1), power(2)];
  const exponent = (name: string): Polynomial => {
    if (isParameter(name)) return Polynomial.variable(`$${name}`);
    throw new InputError(`a power may hold numbers and parameters, and ${quote(name)} is neither`);
  };
  const visit = (node: Expression): Dimension => {
    const powers =
      node.kind === 'name' ? UNITS.get(node.name) : node.kind === 'number' && Number(node.text) === 1 && [0, 0, 0];
    if (powers) return each((base) => Polynomial.from(powers[base]));
    if (node.kind === 'binary' && '*/^'.includes(node.operator)) {
      const left = visit(node.left);
      if (node.operator === '^') return each((base) => left[base].times(expand(node.right, exponent)));
      return each((base) => left[base].plus(visit(node.right)[base].times(node.operator === '*' ? 1 : -1)));
    }
    throw new InputError(
      `${quote(text)} is not a product of the SI units ${listOf([...UNITS.keys()], 'and')}, with no prefix`,
    );
  };
  return visit(parseExpression(String(text)));
}

/** The length of a cell, the time of a step and the density of the fluid, in SI. */
export interface LatticeUnits {
  readonly length: number;
  readonly time: number;
  readonly density: number;
}

/** What 1 on the lattice is in SI, for a parameter or an input. It is 1 for one that has no unit. */
export function unitOf(
  scheme: Scheme,
  name: string,
  { length, time, density }: LatticeUnits,
  parameters: Readonly<Record<string, number>> = {},
): number {
  const lookUp = (symbol: string): number =>
    Object.hasOwn(parameters, symbol.slice(1))
      ? parameters[symbol.slice(1)]
      : (scheme.parameters.get(symbol) as number);
  const sizes = [length, time, density * length ** 3];
  return (scheme.units.get(`$${name}`) ?? []).reduce(
    (size: number, power, base) => size * sizes[base] ** calculate(power, REAL, lookUp),
    1,
  );
}
