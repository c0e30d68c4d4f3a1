/**
 * Says whether a symmetric formula by which a code differs from a candidate is a design or a typo.
 *
 * A typo spoils the stress that Navier–Stokes needs, or shows first in one moment alone. A design is of a kind that
 * solvers are known to have. Of anything else it cannot be told.
 */
import { RHO } from '../../../method/symbols.ts';
import { methodOf } from '../../../scheme/options.ts';
import type { Estimate } from '../cells/estimate.ts';
import type { Evidence, Pass } from '../cells/evidence.ts';
import { addTo, leastSquares } from '../cells/fit.ts';
import { balanceOf, type Inquiry } from './balance.ts';
import type { Explanation } from './explain.ts';
import { forceBehind } from './forces.ts';
import { degreeIn, type FittedTerm } from './terms.ts';

export interface Appraisal {
  /** Why it is wrong. */
  readonly fault?: string;
  /** Why it cannot be called right. */
  readonly doubt?: string;
  /** The pressure is a law of the density, or another multiple of it. */
  readonly pressure?: 'law' | 'cs2';
  /** The force scheme that it belongs to. */
  readonly force?: string;
}

/** What is known by the time that a moment is reached. */
interface Context {
  readonly evidence: Evidence;
  readonly isListed: boolean;
  readonly usualOrders: ReadonlySet<number>;
  readonly rates: readonly Estimate[];
  readonly deviations: readonly Appraisal[];
}

const inSpeed = (term: FittedTerm): number => degreeIn(term, /^u/);
const inMoments = (term: FittedTerm): number => degreeIn(term, /_/);
const isOfEquilibrium = (term: FittedTerm): boolean => inMoments(term) === 0;

/** A law such as that of shallow water. A constant is a lost factor of rho. */
function isPressureLaw(terms: readonly FittedTerm[]): boolean {
  const powers = terms.map((term) => degreeIn(term, /rho/));
  const isAtRest = terms.every((term) => isOfEquilibrium(term) && inSpeed(term) === 0);
  return isAtRest && Math.min(...powers) >= 1 && Math.max(...powers) > 1;
}

/** The code then relaxes a polynomial that has some of the lower moments in it. */
function isOtherMoment(
  { evidence, isListed, rates }: Context,
  { candidate, index, balance, tolerance }: Inquiry,
): boolean {
  const { moments } = candidate.scheme;
  const lower = moments.flatMap(({ order }, other) =>
    order < moments[index].order && Math.abs(rates[other].value - rates[index].value) > 1e-3
      ? (balanceOf(evidence, candidate, other, 'unforced').excess ?? [])
      : [],
  );
  const { change, excess } = balance;
  return !isListed && leastSquares([excess ?? change, ...lower], change).residual <= tolerance;
}

/** Whether solvers have such terms by design. Those that change the viscosity are left to the physics. */
function isFamiliar({ candidate: { scheme, fluid }, index }: Inquiry, terms: readonly FittedTerm[]): boolean {
  const { order } = scheme.moments[index];
  const { moving } = methodOf(scheme);
  const [ofEquilibrium, ofMoments] = [true, false].map((side) =>
    terms.filter((term) => isOfEquilibrium(term) === side),
  );
  const isOfWeights = ofMoments.length === 0 && terms.every((term) => inSpeed(term) <= 1);
  if (fluid === 'scalar') return isOfWeights;
  // The corrections for Galilean invariance.
  if (order === 2) return terms.every((term) => inSpeed(term) >= 2);
  // Each incompressible model in a moving frame drops the density in its own way.
  if (fluid === 'incompressible' && moving) return true;
  // D3Q15 has too few third moments, and each author shares them out differently.
  const dimensions = scheme.axes.length;
  const isAliased = scheme.moments.filter((other) => other.order === 3).length < dimensions * (dimensions - 1);
  if (isAliased && moving && ofMoments.length > 0) return true;
  if (order === 3) return isOfWeights;
  // The highest moments may be mixed with lower ones, and raw ones have a free equilibrium.
  return (
    ofMoments.every((term) => inMoments(term) === 1 && inSpeed(term) === 0) &&
    ofEquilibrium.every((term) => inSpeed(term) <= 2) &&
    (!moving || ofMoments.length > 0)
  );
}

const ALONE = { fault: 'The other moments up to its order are right without such a term.' };
const DENSITY = { fault: 'A term has the wrong power of the density.' };
const UNFAMILIAR = { doubt: 'No usual scheme has such a term, so it may be a typo.' };

function ofCollision(context: Context, inquiry: Inquiry, terms: readonly FittedTerm[], isAlone: boolean): Appraisal {
  const { scheme, fluid, equilibrium } = inquiry.candidate;
  const { order, role } = scheme.moments[inquiry.index];
  const isFlux = order === (fluid === 'scalar' ? 1 : 2);
  if (isFlux && fluid !== 'scalar' && (role === 'other' || scheme.axes.length === 1)) {
    if (isPressureLaw(terms)) return { pressure: 'law' };
    if (terms.length === 1 && terms[0].product.equals(RHO))
      return {
        pressure: 'cs2',
        doubt: 'The pressure is that of another cs2. If that is meant, give it in a scheme file.',
      };
  }
  if (isFlux && terms.every(isOfEquilibrium) && terms.some((term) => inSpeed(term) < 4))
    return {
      fault: `Its equilibrium is not the ${fluid === 'scalar' ? 'flux that advection' : 'stress that Navier–Stokes'} needs.`,
    };
  if (context.deviations.some(({ pressure }) => pressure)) return {};
  if (hasWrongDensity(inquiry, terms)) return DENSITY;
  // A recursive regularisation, for one, has its third moments in one frame and its fourth in another.
  if ((order > 2 && context.usualOrders.has(order)) || isOtherMoment(context, inquiry)) return {};
  // The textbooks' MRT leaves the equilibria of its highest moments free, to second order in the speed.
  const isFree =
    !methodOf(scheme).moving && equilibrium?.order === 2 && order >= 4 && terms.every((term) => inSpeed(term) <= 2);
  if (isAlone && !isFree && (fluid !== 'scalar' || isFlux)) return ALONE;
  return isFamiliar(inquiry, terms) ? {} : UNFAMILIAR;
}

function hasWrongDensity({ candidate }: Inquiry, terms: readonly FittedTerm[]): boolean {
  return candidate.fluid !== 'incompressible' && terms.some((term) => degreeIn(term, /^[^u]/) !== 1);
}

function ofForce(context: Context, inquiry: Inquiry, terms: readonly FittedTerm[], isAlone: boolean): Appraisal {
  const { candidate, index, balance, sample } = inquiry;
  const { moments, axes } = candidate.scheme;
  if (context.deviations.some(({ pressure }) => pressure)) return {};
  if (hasWrongDensity(inquiry, terms)) return DENSITY;
  const isSmall = (term: FittedTerm): boolean => degreeIn(term, /^[uF]/) > 2;
  if (moments[index].order === 2) {
    const gap = terms
      .filter(isSmall)
      .reduce((rest, { product, value }) => addTo(rest, -value, sample.evaluate(product)), balance.change.slice());
    const force = forceBehind(candidate, inquiry, context.rates[index].value, gap);
    if (!force) return { fault: 'No known force scheme puts this into the stress.' };
    if (!isAlone || axes.length === 1) return { force };
  }
  // A source may be cut off where its equilibrium is.
  if (isAlone && !(candidate.equilibrium && moments[index].order > 3 && terms.every(isSmall))) return ALONE;
  return context.deviations.some(({ force }) => force) || terms.every(isSmall) ? {} : UNFAMILIAR;
}

export function appraise(
  context: Context,
  inquiry: Inquiry,
  pass: Pass,
  { terms }: Explanation,
  isAlone: boolean,
): Appraisal {
  const appraisal = (pass === 'forced' ? ofForce : ofCollision)(context, inquiry, terms, isAlone);
  return context.evidence.hasImages ? appraisal : { doubt: 'Its symmetry could not be tested.', ...appraisal };
}
