/** A scheme: the one input of the derivation, checked and with its defaults filled in. */
import { validate } from '../../common/document.ts';
import { InputError, within } from '../../common/errors.ts';
import { parseExpression } from '../../common/expression.ts';
import { listOf, quote } from '../../common/text.ts';
import { expand } from '../algebra/expand.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { isZero, ONE, type Rational } from '../algebra/rational.ts';
import { chooseMoments } from './choose-moments.ts';
import {
  type Attractor,
  type Collision,
  type Forcing,
  OPTIONS,
  type Overrides,
  overridesSchema,
  type SchemeFile,
  schemeFileSchema,
} from './file.ts';
import { createLattice, type Lattice, latticeLimits, oppositesOf } from './lattice.ts';
import { checkBasis, createMomentSpace, type MomentSpace } from './moments.ts';
import { isotropyOf, weightsOf } from './weights.ts';

interface Options {
  readonly collision: Collision;
  /** Every collision but `central` relaxes towards the Maxwellian. */
  readonly attractor: Attractor;
  readonly forcing: Forcing;
}

export interface Scheme extends Lattice, MomentSpace, Options {
  /** A user's text. It ends in any options that were overridden. */
  readonly name: string;
  /** The nominal basis T. */
  readonly basis: readonly Polynomial[];
  /** What multiplies each polynomial of the orthogonal basis after it is normalised. */
  readonly scale: readonly Rational[];
  readonly cs2: Rational;
  readonly weights: readonly Rational[];
  readonly isotropy: number;
}

function readPolynomial(field: string, text: string | number, variables: readonly string[]): Polynomial {
  const resolve = (name: string): Polynomial => {
    if (variables.includes(name)) return Polynomial.variable(name);
    const advice = variables.length > 0 ? `use ${listOf(variables, 'and')}, as in x^2*y` : 'give a number such as 1/3';
    throw new InputError(`unknown name ${quote(name)}; ${advice}`);
  };
  return within(field, () => {
    const polynomial = expand(parseExpression(String(text)), resolve);
    if (polynomial.terms.some(({ powers }) => powers.some(([, power]) => power < 0))) {
      throw new InputError('it divides by a velocity, and so is not a polynomial');
    }
    if (polynomial.degree > latticeLimits.order)
      throw new InputError(`the order may be at most ${latticeLimits.order}`);
    return polynomial;
  });
}

function readNumber(field: string, text: string | number): Rational {
  return readPolynomial(field, text, []).constant as Rational;
}

function readScale(scale: SchemeFile['scale'], count: number): Rational[] {
  const factors = Array<Rational>(count).fill(ONE);
  for (const [key, text] of Object.entries(scale ?? {})) {
    if (!/^\d+$/.test(key) || Number(key) >= count) {
      throw new InputError(`scale: the key ${quote(key)} is not the index of a moment, from 0 to ${count - 1}`);
    }
    factors[Number(key)] = readNumber(`scale.${key}`, text);
    if (factors.some(isZero)) throw new InputError(`scale.${key}: must not be 0`);
  }
  return factors;
}

function checkOptions({ collision = 'central', attractor, forcing }: Overrides): Options {
  const allowed = OPTIONS[collision];
  if (attractor && allowed.attractor.length === 0) {
    throw new InputError(`attractor: it applies to the central collision only, not to ${collision}; leave it out`);
  }
  if (forcing && !allowed.forcing.includes(forcing)) {
    throw new InputError(
      `forcing: ${forcing} does not apply to the ${collision} collision; use ${listOf(allowed.forcing)}`,
    );
  }
  return {
    collision,
    attractor: attractor ?? allowed.attractor[0] ?? 'maxwellian',
    forcing: forcing ?? allowed.forcing[0],
  };
}

/** A new collision keeps only those of the file's options that it takes. */
function override(file: Overrides, overrides: Overrides): Options {
  const allowed = overrides.collision && OPTIONS[overrides.collision];
  const kept = <T>(option: T | undefined, choices?: readonly T[]): T | undefined =>
    option && choices?.includes(option) === false ? undefined : option;
  return checkOptions({
    collision: overrides.collision ?? file.collision,
    attractor: overrides.attractor ?? kept(file.attractor, allowed?.attractor),
    forcing: overrides.forcing ?? kept(file.forcing, allowed?.forcing),
  });
}

function checkTextbook({ collision, isotropy, ...lattice }: Scheme): void {
  if (collision !== 'srt' && collision !== 'trt') return;
  if (isotropy < 3) {
    throw new InputError(
      `collision: ${collision} would not conserve mass and momentum, since the weights are isotropic only to ` +
        `order ${isotropy}; change cs2 or the velocities`,
    );
  }
  const lonely = oppositesOf(lattice).indexOf(-1);
  if (collision === 'trt' && lonely >= 0) {
    throw new InputError(`collision: trt pairs opposite velocities, and velocities[${lonely}] has no opposite`);
  }
}

/** Makes a scheme from the contents of a scheme file. `fallbackName` serves if the file gives none. */
export function createScheme(contents: unknown, overrides: Overrides = {}, fallbackName?: string): Scheme {
  const file = validate(contents, schemeFileSchema);
  const wanted = validate(overrides, overridesSchema);
  const options = override(file, wanted);
  const lattice = createLattice(file.velocities.map((velocity) => [velocity].flat()));
  const read = (field: 'moments' | 'basis'): Polynomial[] | undefined =>
    file[field]?.map((text, index) => readPolynomial(`${field}[${index}]`, text, lattice.axes));

  const cs2 = readNumber('cs2', file.cs2 ?? '1/3');
  if (cs2.lte(0)) throw new InputError(`cs2: must be more than 0, not ${cs2.toFraction()}`);
  const polynomials = read('moments') ?? chooseMoments(lattice, cs2, options.collision);
  const space = createMomentSpace(polynomials, lattice);
  const basis = read('basis');
  if (basis) checkBasis(basis, space, lattice);
  const weights = weightsOf(lattice, space.moments, cs2);

  const name = file.name ?? fallbackName ?? `d${lattice.axes.length}q${lattice.velocities.length}`;
  const unchanged = override({}, { collision: file.collision });
  const changes = (['collision', 'attractor', 'forcing'] as const).flatMap((key) =>
    wanted[key] && wanted[key] !== (file[key] ?? unchanged[key])
      ? `${wanted[key]}${key === 'forcing' ? '-forcing' : ''}`
      : [],
  );
  const scheme: Scheme = {
    ...lattice,
    ...space,
    ...options,
    name: [name, ...changes].join('-'),
    basis: basis ?? polynomials,
    scale: readScale(file.scale, polynomials.length),
    cs2,
    weights,
    isotropy: isotropyOf(lattice, weights, cs2),
  };
  checkTextbook(scheme);
  return scheme;
}
