/** Holds a program against the formulas that define its scheme, in exact arithmetic at seeded random points. */
import { CheckError } from '../common/errors.ts';
import type { Variant } from '../common/kernel.ts';
import { memo } from '../common/memo.ts';
import { seededRandom } from '../common/random.ts';
import { ONE, type Rational, rational, ZERO } from './algebra/rational.ts';
import { standInFor } from './forms/interface.ts';
import { EXACT, evaluate } from './graph/evaluate.ts';
import type { Program } from './graph/graph.ts';
import { perScheme } from './method/cache.ts';
import { definitionOf, formulasIn, interpret } from './method/definition.ts';
import type { Scheme } from './scheme/scheme.ts';

/** Two different formulas of degree d agree at one point with a chance of d in this many, at most. */
const SPREAD = 2 ** 20;

interface Trial {
  input(name: string): Rational;
  expected(name: string): Rational;
}

function sample(scheme: Scheme, variant: Variant): Trial {
  const random = seededRandom(scheme.velocities.length);
  const input = memo((_: string) => rational(1 + Math.floor(random() * SPREAD)));
  const expected = interpret<Rational>(
    formulasIn(definitionOf(scheme)),
    (name) => {
      const standIn = standInFor(scheme, variant, name);
      return typeof standIn === 'string' ? input(standIn) : [ZERO, ONE][standIn];
    },
    (formula, lookUp) => formula.evaluate(lookUp),
  );
  return { input, expected };
}

const samples = perScheme((scheme) => memo((variant: string) => sample(scheme, JSON.parse(variant))));

/** Returns the program if it is right. `step` names what made it. */
export function checked(
  program: Program,
  scheme: Scheme,
  variant: Variant,
  departures: boolean,
  step: string,
): Program {
  const { input, expected } = samples(scheme)(JSON.stringify(variant));
  const stored = (name: string, value: Rational): Rational => {
    const direction = /^(?:f|post)(\d+)$/.exec(name)?.[1];
    return departures && direction ? value.sub(scheme.weights[Number(direction)]) : value;
  };
  for (const [name, value] of evaluate(program, EXACT, (name) => stored(name, input(name)))) {
    if (!value.equals(stored(name, expected(name)))) {
      throw new CheckError(`${name} differs from its definition after ${step}, which is a bug in momentforge`);
    }
  }
  return program;
}
