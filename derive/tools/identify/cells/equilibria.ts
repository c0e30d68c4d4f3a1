/** The equilibria that solvers write in velocity space. */
import { parseExpression } from '../../../../common/expression.ts';
import { memo } from '../../../../common/memo.ts';
import type { Calculation } from '../../../algebra/calculation.ts';
import { expand } from '../../../algebra/expand.ts';
import { format } from '../../../algebra/format.ts';
import { Span } from '../../../algebra/linear.ts';
import { degreeOf, Polynomial } from '../../../algebra/polynomial.ts';
import { ONE, rational, ZERO } from '../../../algebra/rational.ts';
import { elaborate } from '../../../frontend/language/elaborate.ts';
import { toRaw } from '../../../method/binomial.ts';
import { perScheme } from '../../../method/cache.ts';
import { maxwellian } from '../../../method/matching.ts';
import { chooseMoments } from '../../../scheme/choose-moments.ts';
import { AXES, type Axis, momentOf, momentsOf, polynomialOf, tabulate, valuesOf } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import type { Fluid } from './sample.ts';

export interface Equilibrium {
  /** In words. */
  readonly name: string;
  /** In the speed, if it is cut off. */
  readonly order?: number;
  /** As a scheme file has it. */
  readonly text: string;
  /** Whether it is the one that a scheme file has by default. */
  readonly isTextbook?: boolean;
  /** If not, its populations are polynomials. */
  readonly hasRoots?: boolean;
  readonly populations: readonly Calculation[];
}

/** A formula whose names stand for themselves. */
export const parsed: (text: string) => Calculation = memo((text: string) =>
  elaborate(text, (name) => Polynomial.variable(name)),
);

/** The meaning of each name in a formula for one population. */
function namesAt({ velocities, weights, cs2 }: Scheme, direction: number): (name: string) => Polynomial {
  return (name) => {
    const constant = { w: weights[direction], cs2 }[name] ?? velocities[direction][AXES.indexOf(name as Axis)];
    return constant === undefined ? Polynomial.variable(name) : Polynomial.from(constant);
  };
}

/** A polynomial in `x y z w` and other names, at each velocity. */
export function populationsOf(scheme: Scheme, text: string): Polynomial[] {
  const expression = parseExpression(text);
  return scheme.velocities.map((_, direction) => expand(expression, namesAt(scheme, direction)));
}

const monomialSpan = perScheme((scheme) => new Span(scheme.monomials.map((monomial) => valuesOf(monomial, scheme))));

/** The way back: one formula in x, y and z that gives these populations. */
export function formulaFor(scheme: Scheme, populations: readonly Polynomial[]): string {
  const products = new Map(
    populations
      .flatMap(({ terms }) => terms.map(({ powers }) => Polynomial.of([{ coefficient: ONE, powers }])))
      .map((product) => [format(product), product]),
  );
  const byShape = new Map<string, string[]>();
  for (const [name, product] of products) {
    const values = populations.map(
      ({ terms }) => terms.find(({ powers }) => `${powers}` === `${product.terms[0].powers}`)?.coefficient ?? ZERO,
    );
    const monomials = scheme.monomials.map((monomial) => polynomialOf(monomial));
    const shape = format(Polynomial.combination(monomialSpan(scheme).divide(values).coefficients, monomials));
    byShape.set(shape, [...(byShape.get(shape) ?? []), name]);
  }
  const factor = (names: readonly string[]): string => (names.length > 1 ? `(${names.join(' + ')})` : names[0]);
  return [...byShape].map(([shape, names]) => (`${names}` === '1' ? shape : `${factor(names)}*(${shape})`)).join(' + ');
}

/** Σ_a a_x b_x, for two prefixes such as `u` and `F`. */
export function dotted({ axes }: Scheme, left: string, right: string): string {
  const product = (axis: Axis): string => (left === right ? `${left}${axis}^2` : `${left}${axis}*${right}${axis}`);
  return `(${axes.map(product).join(' + ')})`;
}

/** The Maxwellian's expansion in Hermite polynomials. */
function hermite(scheme: Scheme, fluid: Fluid, order: number): Equilibrium {
  const [along, square] = [dotted(scheme, '', 'u'), dotted(scheme, 'u', 'u')];
  const profile = [
    `${along}/cs2`,
    `(${along}^2 - cs2*${square})/(2*cs2^2)`,
    `${along}*(${along}^2 - 3*cs2*${square})/(6*cs2^3)`,
  ]
    .slice(0, order)
    .join(' + ');
  const text = fluid === 'incompressible' ? `w*(rho + ${profile})` : `w*rho*(1 + ${profile})`;
  const name = `polynomial of order ${order}${fluid === 'incompressible' ? ', incompressible' : ''}`;
  return { name, order, text, isTextbook: order === 2, populations: populationsOf(scheme, text) };
}

const isSingleSpeed = ({ velocities }: Scheme): boolean => velocities.flat().every((speed) => Math.abs(speed) <= 1);

/** Whether the lattice is D1Q3, D2Q9 or D3Q27. */
const isProduct = (scheme: Scheme): boolean =>
  isSingleSpeed(scheme) && scheme.velocities.length === 3 ** scheme.axes.length;

/** On D3Q15 and D3Q19 the textbook's fourth moments are not the Maxwellian's even to second order. lbmpy mends that. */
function momentMatched(scheme: Scheme, fluid: Fluid): Equilibrium | undefined {
  if (!isSingleSpeed(scheme) || isProduct(scheme) || scheme.isotropy < 4) return undefined;
  const textbook = hermite(scheme, fluid, 2);
  const own = momentsOf(populationsOf(scheme, textbook.text), scheme);
  const moments = chooseMoments(scheme, scheme.cs2, true);
  const atUnitDensity = (formula: Polynomial): Polynomial =>
    formula.substitute((name) => (name === 'rho' ? 1 : undefined));
  const lacks = moments.map((polynomial) =>
    atUnitDensity(toRaw(polynomial, maxwellian(scheme)).minus(momentOf(polynomial, own))).filter(
      (term) => degreeOf(term) === 2,
    ),
  );
  if (lacks.every(({ isZero }) => isZero)) return undefined;
  const span = new Span(moments.map((polynomial) => tabulate(polynomial, scheme)));
  const units = scheme.velocities.map((_, i) => scheme.velocities.map((_, j) => rational(Number(i === j))));
  const correction = formulaFor(
    scheme,
    units.map((unit) => Polynomial.combination(span.divide(unit).coefficients, lacks)),
  );
  const text = `${textbook.text} + ${fluid === 'incompressible' ? correction : `rho*(${correction})`}`;
  const name = `the Maxwellian's moments to order 2${fluid === 'incompressible' ? ', incompressible' : ''}`;
  return { name, order: 2, text, populations: populationsOf(scheme, text) };
}

/** That of least entropy, by Ansumali, Karlin and Öttinger (2003). */
function entropic(scheme: Scheme): Equilibrium | undefined {
  if (!isProduct(scheme) || !scheme.cs2.equals(rational(1, 3))) return undefined;
  const factors = scheme.axes.map((axis) => {
    const root = `sqrt(1 + 3*u${axis}^2)`;
    return `(2 - ${root})*((2*u${axis} + ${root})/(1 - u${axis}))^${axis}`;
  });
  const text = `w*rho*${factors.join('*')}`;
  const populations = scheme.velocities.map((_, direction) => elaborate(text, namesAt(scheme, direction)));
  return { name: 'entropic', text, hasRoots: true, populations };
}

/** The named options have this one already, so it is needed only where a formula must spell it out. */
export function productForm(scheme: Scheme): string | undefined {
  const factor = (a: Axis): string => `(1 - ${a}^2 + ${a}*u${a}/2 + (3*${a}^2 - 2)*(cs2 + u${a}^2)/2)`;
  return isProduct(scheme) ? `rho*${scheme.axes.map(factor).join('*')}` : undefined;
}

const known = perScheme((scheme) =>
  memo((fluid: Fluid) =>
    [
      // The weights must be isotropic enough for it to keep the momentum.
      ...[2, 1, 3].filter((order) => order < scheme.isotropy).map((order) => hermite(scheme, fluid, order)),
      momentMatched(scheme, fluid),
      fluid === 'compressible' ? entropic(scheme) : undefined,
    ].filter((equilibrium) => equilibrium !== undefined),
  ),
);

/** The likeliest first. */
export function equilibriaOf(scheme: Scheme, fluid: Fluid): readonly Equilibrium[] {
  return known(scheme)(fluid);
}

/** A formula in the velocity v before the force, and the `let`s that give it. */
export function beforeForce(
  { scheme, fluid }: { scheme: Scheme; fluid: Fluid },
  formula: string,
): { text: string; let: Record<string, string> } {
  const divisor = fluid === 'incompressible' ? '2' : '(2*rho)';
  return {
    text: formula.replace(/\bu([xyz])\b/g, 'v$1'),
    let: Object.fromEntries(scheme.axes.map((axis) => [`v${axis}`, `u${axis} - F${axis}/${divisor}`])),
  };
}
