/** The schemes that a user's code is compared with: each frame, with the usual moments, equilibria and forces. */
import { permutations } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import { memo } from '../../../../common/memo.ts';
import { format } from '../../../algebra/format.ts';
import { dot } from '../../../algebra/linear.ts';
import { degreeOf, Polynomial } from '../../../algebra/polynomial.ts';
import { isZero, ONE, type Rational } from '../../../algebra/rational.ts';
import { createScheme } from '../../../frontend/create.ts';
import type { SchemeFile } from '../../../frontend/language/file.ts';
import { perScheme } from '../../../method/cache.ts';
import { hasCascade } from '../../../method/definition.ts';
import { guoSources } from '../../../method/populations.ts';
import { chooseMoments, primitive } from '../../../scheme/choose-moments.ts';
import { indexOfVelocity } from '../../../scheme/lattice.ts';
import { type Axis, polynomialOf, tabulate } from '../../../scheme/monomial.ts';
import { ATTRACTORS, type Attractor, type Collision, methodOf } from '../../../scheme/options.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { LATTICES, printedScheme } from '../../audit/paper.ts';
import { type Equilibrium, equilibriaOf } from '../cells/equilibria.ts';
import type { Fluid } from '../cells/sample.ts';
import type { Law } from './law.ts';

export interface Candidate {
  /** Its velocities and moments. */
  readonly file: Partial<SchemeFile>;
  /** Has the frame and the named options. The fields below overrule them. */
  readonly scheme: Scheme;
  readonly fluid: Fluid;
  readonly equilibrium?: Equilibrium;
  /** Guo's source, in velocity space. */
  readonly guo?: readonly Polynomial[];
  /** It is taken only if it fits exactly. A typo might show in fewer of its moments, but would be in the wrong names. */
  readonly mustFit?: boolean;
  /** By the index of the moment, for the rates that follow the cell. */
  readonly laws?: ReadonlyMap<number, Law>;
}

type Moments = Pick<SchemeFile, 'moments' | 'basis' | 'scale'>;

const spelled = (polynomials: readonly Polynomial[]): string[] => polynomials.map((polynomial) => format(polynomial));

/** As a file would list them. */
export function listedMoments({ moments, basis, scale }: Scheme): Moments {
  const [relaxed, nominal] = [spelled(moments.map(({ polynomial }) => polynomial)), spelled(basis)];
  const factors = scale.flatMap((factor, index) => (factor.equals(ONE) ? [] : [[index, factor.toFraction()]]));
  return {
    moments: relaxed,
    ...(`${nominal}` !== `${relaxed}` && { basis: nominal }),
    ...(factors.length > 0 && { scale: Object.fromEntries(factors) }),
  };
}

/** Whether a file with no moments gives these. */
export function areChosen(scheme: Scheme, { moments, basis }: Moments): boolean {
  return (
    !basis && `${moments}` === `${spelled(chooseMoments(scheme, scheme.cs2, methodOf(scheme).cumulants ?? false))}`
  );
}

/** The paper's scheme for these velocities, in any order. */
export function paperFor({ velocities }: Scheme): Scheme | undefined {
  const lattice = LATTICES.find((name) => name === `D${velocities[0].length}Q${velocities.length}`);
  const paper = lattice && printedScheme(lattice);
  return paper?.velocities.every((velocity) => indexOfVelocity(velocities, velocity) >= 0) ? paper : undefined;
}

/** Each moment above second order without its share of the lower ones, as the textbooks' MRT has them. */
function orthogonalised(scheme: Scheme, plain: readonly Polynomial[], weights: readonly Rational[]): Polynomial[] {
  const done: { polynomial: Polynomial; weighted: Rational[]; norm: Rational }[] = [];
  return plain.map((moment) => {
    const own = tabulate(moment, scheme);
    const shares = done.map(({ polynomial, weighted, norm }) => polynomial.times(dot(own, weighted).div(norm)));
    const polynomial = moment.minus(Polynomial.sum(shares));
    const values = tabulate(polynomial, scheme);
    const weighted = values.map((value, i) => value.mul(weights[i]));
    const norm = dot(values, weighted);
    if (!isZero(norm)) done.push({ polynomial, weighted, norm });
    return moment.degree <= 2 ? moment : primitive(polynomial.filter((term) => degreeOf(term) > 1));
  });
}

/** The given moments come first. Most codes use them, so the others are made only when they are reached. */
function momentChoices(scheme: Scheme): { make(): Moments | undefined; mustFit?: boolean }[] {
  const plain = memo((_: null) => chooseMoments(scheme, scheme.cs2, true));
  const listing = (polynomials: readonly Polynomial[]): Moments => ({ moments: spelled(polynomials) });
  const monomials = (): Polynomial[] => [
    ...plain(null).filter(({ degree }) => degree <= 2),
    ...scheme.monomials.filter(({ length }) => length > 2).map((monomial) => polynomialOf(monomial)),
  ];
  // Exact orthogonal polynomials of a large lattice have coefficients of hundreds of digits.
  const orthogonal = (weights: readonly Rational[]): Moments | undefined =>
    scheme.cs2.d > 1000n ? undefined : listing(orthogonalised(scheme, plain(null), weights));
  const turned = (axes: readonly Axis[]): Moments | undefined => {
    const rename = (name: string): Polynomial => Polynomial.variable(axes[scheme.axes.indexOf(name as Axis)]);
    const moments = paperFor(scheme)?.moments;
    return (
      moments &&
      listing(moments.map(({ polynomial, order }) => (order > 2 ? polynomial.substitute(rename) : polynomial)))
    );
  };
  return [
    { make: () => listedMoments(scheme) },
    { make: () => paperFor(scheme) && listedMoments(paperFor(scheme) as Scheme) },
    { make: () => listing(plain(null)) },
    { make: () => listing(chooseMoments(scheme, scheme.cs2, false)) },
    { make: () => orthogonal(scheme.weights) },
    { make: () => orthogonal(scheme.weights.map(() => ONE)) },
    { make: () => listing(monomials()), mustFit: true },
    // The paper's D3Q15 favours some axes, and without a force the order does not show which axis is which.
    ...(scheme.velocities.length === 15 ? permutations(scheme.axes).slice(1) : []).map((axes) => ({
      make: () => turned(axes),
      mustFit: true,
    })),
  ];
}

function candidatesWith(given: Scheme, file: Partial<SchemeFile>, mustFit?: boolean): Candidate[] {
  let base: Scheme;
  try {
    base = createScheme(file);
  } catch (error) {
    // These moments do not suit this lattice.
    if (error instanceof InputError) return [];
    throw error;
  }
  const inFrame = (collision: Collision, attractor: Attractor = 'maxwellian'): Scheme => ({
    ...base,
    collision,
    attractor,
  });
  const [raw, central] = [inFrame('raw'), inFrame('central')];
  const fluids: Fluid[] = base.carried ? ['scalar'] : ['compressible', 'incompressible'];
  const named = base.carried
    ? [central, raw]
    : [...ATTRACTORS.map((attractor) => inFrame('central', attractor)), inFrame('cumulant'), raw];
  return [
    ...named.map((scheme) => ({ file, scheme, fluid: fluids[0], mustFit })),
    ...[raw, central].flatMap((scheme) =>
      fluids.flatMap((fluid) =>
        equilibriaOf(given, fluid).map((equilibrium) => ({
          file,
          scheme,
          fluid,
          equilibrium,
          mustFit: mustFit || equilibrium.hasRoots,
        })),
      ),
    ),
  ];
}

const groupsOf = perScheme((scheme) =>
  memo((carried: boolean) => {
    const seen = new Set<string>();
    const velocities = scheme.velocities.map((velocity) => [...velocity]);
    const lattice = { velocities, cs2: scheme.cs2.toFraction(), ...(carried && { conserves: 'mass' as const }) };
    return momentChoices(scheme).map(({ make, mustFit }) =>
      memo((_: null) => {
        const moments = make();
        const key = JSON.stringify(moments);
        if (!moments || seen.has(key)) return [];
        seen.add(key);
        return candidatesWith(scheme, { ...lattice, ...moments }, mustFit);
      }),
    );
  }),
);

/** A group for each choice of moments, the likeliest first, for a flow or for a scalar. Their force is yet to be chosen. */
export function groupsFor(scheme: Scheme, carried: boolean): (() => Candidate[])[] {
  return groupsOf(scheme)(carried).map((group) => () => group(null));
}

const forcedSchemes = perScheme((scheme) =>
  methodOf(scheme)
    .forcing.filter(
      (forcing) => /^(dealiased|maxwellian)$/.test(forcing) || (forcing === 'dealiased-printed' && hasCascade(scheme)),
    )
    .map((forcing) => ({ ...scheme, forcing })),
);

const guoOf = perScheme(guoSources);

/** A candidate with each force that it may have, of those that put Guo's terms into the stress. */
export function withForces(candidate: Candidate): Candidate[] {
  const named = forcedSchemes(candidate.scheme).map((scheme) => ({ ...candidate, scheme }));
  const maxwellian = named.find(({ scheme }) => scheme.forcing === 'maxwellian');
  if (!maxwellian || candidate.scheme.isotropy < 3) return named;
  const guo = { ...maxwellian, guo: guoOf(candidate.scheme) };
  // Guo's force belongs with the equilibrium that it was derived for.
  return candidate.equilibrium?.order === 2 ? [guo, ...named] : [...named, guo];
}
