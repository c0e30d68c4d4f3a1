/** Makes a scheme from the contents of its file. */
import { validate } from '../../common/document.ts';
import { InputError, within } from '../../common/errors.ts';
import { parseExpression } from '../../common/expression.ts';
import { recent } from '../../common/memo.ts';
import { listOf, quote } from '../../common/text.ts';
import { constantOf, numberOf, simplestFraction } from '../algebra/calculation.ts';
import { expand } from '../algebra/expand.ts';
import { formatNumber } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { isZero, ONE, type Rational } from '../algebra/rational.ts';
import { corrected } from '../analysis/correction.ts';
import { aliasRemarks } from '../scheme/aliases.ts';
import { chooseMoments } from '../scheme/choose-moments.ts';
import { createLattice, isStretched, type Lattice, latticeLimits, oppositesOf } from '../scheme/lattice.ts';
import { checkBasis, createMomentSpace, isInSequence, type MomentSpace } from '../scheme/moments.ts';
import { chooseOptions, methodOf, type Options, takesForce } from '../scheme/options.ts';
import type { Outline, Scheme } from '../scheme/scheme.ts';
import { isotropyOf, weightsOf } from '../scheme/weights.ts';
import { elaborateNumber } from './language/elaborate.ts';
import { type Overrides, overridesSchema, type SchemeFile, schemeFileSchema } from './language/file.ts';
import { readFormulas } from './language/formulas.ts';
import { checkFormulasOf } from './language/soundness.ts';
import { builtinModel, type Model, type ModelReader, type Models, readModels } from './models.ts';

function readPolynomial(field: string, text: string | number, variables: readonly string[]): Polynomial {
  const resolve = (name: string): Polynomial => {
    if (variables.includes(name)) return Polynomial.variable(name);
    throw new InputError(`unknown name ${quote(name)}; use ${listOf(variables, 'and')}, as in x^2*y`);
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

/** An irrational number becomes the simplest fraction that is the same in double precision. */
function readNumber(field: string, text: string | number): Rational {
  const value = within(field, () => elaborateNumber(text));
  return constantOf(value) ?? simplestFraction(numberOf(value));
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

/**
 * The defaults for cs2, the best first. On stretched cells sound must stay slower than the populations along the shortest
 * side, but the slower it is, the sooner a flow of low viscosity goes unstable. The first is a compromise that speed limits
 * bear out. It is passed over where it leaves a weight at 0 or below.
 */
function usualSoundSpeeds({ spacing }: Lattice, carried: boolean): Rational[] {
  const sorted = spacing.toSorted((a, b) => a.compare(b));
  const [shortest, longest] = [sorted[0], sorted[sorted.length - 1]];
  const divisors = carried || shortest.equals(longest) ? [3] : [shortest.div(longest).mul(2).add(1), 3];
  return divisors.map((divisor) => shortest.pow(2).div(divisor));
}

function checkOutline(outline: Outline, hasEquilibrium: boolean): void {
  const { collision, isotropy, carried, compressible } = outline;
  const { parts, cumulants } = methodOf(outline);
  if (cumulants && (carried || !compressible)) {
    const key = carried ? 'conserves: mass' : 'compressible: false';
    throw new InputError(
      `collision: cumulants are taken about the momentum over rho, which "${key}" rules out; use central`,
    );
  }
  if (carried && takesForce(outline)) throw new InputError('forcing: a scalar takes no force; leave it out');
  if (carried && !compressible) throw new InputError('compressible: a scalar has no velocity of its own; leave it out');
  if (!parts) return;
  if (isotropy < 3 && (!hasEquilibrium || takesForce(outline))) {
    throw new InputError(
      `collision: ${collision} would not conserve mass and momentum, since the weights are isotropic only to ` +
        `order ${isotropy}; change cs2 or the velocities`,
    );
  }
  const lonely = oppositesOf(outline).indexOf(-1);
  if (parts.length > 1 && lonely >= 0) {
    throw new InputError(`collision: trt pairs opposite velocities, and velocities[${lonely}] has no opposite`);
  }
}

/** The file's name for it, and then whatever was changed from outside. */
function nameOf(name: string | number, file: Partial<Options>, wanted: Overrides, added: readonly Model[]): string {
  const unchanged = chooseOptions({ collision: file.collision });
  const changes = (['collision', 'attractor', 'forcing'] as const).flatMap((key) =>
    wanted[key] && wanted[key] !== (file[key] ?? unchanged[key])
      ? `${wanted[key]}${key === 'forcing' ? '-forcing' : ''}`
      : [],
  );
  return [name, ...changes, ...added.map((model) => model.name)].join('-');
}

function outlineOf(file: SchemeFile, options: Options, name: (lattice: Lattice) => string): Outline {
  const lattice = createLattice(
    file.velocities.map((velocity) => [velocity].flat()),
    file.spacing?.map((text, axis) => readNumber(`spacing[${axis}]`, text)),
  );
  const read = (field: 'moments' | 'basis'): Polynomial[] | undefined =>
    file[field]?.map((text, index) => readPolynomial(`${field}[${index}]`, text, lattice.axes));

  const carried = file.conserves === 'mass';
  const at = (cs2: Rational): Pick<Outline, 'cs2' | 'weights'> & { space: MomentSpace } => {
    if (cs2.lte(0)) throw new InputError(`cs2: must be more than 0, not ${formatNumber(cs2)}`);
    const moments = read('moments') ?? chooseMoments(lattice, cs2, methodOf(options).cumulants ?? false);
    const space = createMomentSpace(moments, lattice, carried ? 0 : 1);
    return { cs2, space, weights: weightsOf(lattice, space.moments, cs2) };
  };
  const [wanted, fallback] =
    file.cs2 === undefined ? usualSoundSpeeds(lattice, carried) : [readNumber('cs2', file.cs2)];
  const first = at(wanted);
  const { cs2, space, weights } = fallback && !first.weights.every((weight) => weight.gt(0)) ? at(fallback) : first;
  const polynomials = space.moments.map(({ polynomial }) => polynomial);
  const basis = read('basis');
  if (basis && !isInSequence(space)) {
    throw new InputError(
      'basis: it serves the cascade, for which the moments must start with 1, x, … and list lower orders first',
    );
  }
  if (basis) checkBasis(basis, space, lattice);
  return {
    ...lattice,
    ...space,
    ...options,
    name: name(lattice),
    basis: basis ?? polynomials,
    scale: readScale(file.scale, polynomials.length),
    cs2,
    weights,
    isotropy: isotropyOf(lattice, weights, cs2),
    carried,
    compressible: file.compressible ?? true,
  };
}

function build(file: SchemeFile, wanted: Overrides, { listed, added }: Models, fallbackName?: string): Scheme {
  const files = [...listed, ...added].map((model) => model.file);
  const own = { ...file, forcing: file.forcing ?? (file.conserves === 'mass' ? 'none' : undefined) } as const;
  const outline = outlineOf(
    file,
    chooseOptions(own, files, wanted, file.conserves === 'mass' ? 'maxwellian' : undefined),
    ({ axes, velocities }) =>
      nameOf(file.name ?? fallbackName ?? `d${axes.length}q${velocities.length}`, own, wanted, added),
  );
  checkOutline(
    outline,
    [file, ...files].some(({ equilibrium }) => equilibrium !== undefined),
  );

  const { places, ...formulas } = readFormulas(outline, { own: { file }, listed, added });
  const scheme: Scheme = { ...outline, ...formulas, density: 1, remarks: file.moments ? aliasRemarks(outline) : [] };
  checkFormulasOf(scheme, places);
  const cancels = [file, ...files].some(({ cancels }) => cancels);
  return cancels || (isStretched(outline) && !outline.carried) ? corrected(scheme) : scheme;
}

/** A scheme is immutable and keeps what is derived from it, so a sweep over cases derives its kernel once. */
const remembered = recent<Scheme>(64);

/** `fallbackName` serves if the file gives none. Without `readModel`, only the built-in models are known. */
export function createScheme(
  contents: unknown,
  overrides: Overrides = {},
  fallbackName?: string,
  readModel: ModelReader = builtinModel,
): Scheme {
  const file = validate(contents, schemeFileSchema);
  const wanted = validate(overrides, overridesSchema);
  const models = readModels(file.models ?? [], wanted.models ?? [], readModel);
  const key = JSON.stringify([
    file,
    file.name ?? fallbackName,
    wanted.collision,
    wanted.attractor,
    wanted.forcing,
    models,
  ]);
  return remembered(key, () => build(file, wanted, models, fallbackName));
}
