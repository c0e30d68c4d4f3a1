/**
 * Says of each moment that the nearest candidate does not explain whether the code has a design of its own there, or a typo.
 *
 * A design keeps mass, momentum and the lattice's symmetry, leaves the stress that Navier–Stokes needs, and changes
 * whole families of moments. A typo breaks one of these, or shows first in one moment alone.
 */
import { memo } from '../../../common/memo.ts';
import { RHO } from '../../method/symbols.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Misprint } from '../audit/misprints.ts';
import { type Balance, balanceOf, gapOf, type Inquiry, misfitOf, rateOf } from './balance.ts';
import { errataIn, isCascade } from './cascade.ts';
import { MARGIN, type Pass } from './evidence.ts';
import { type Explanation, estimateOf, explain, explainBriefly } from './explain.ts';
import { addTo, leastSquares, rms } from './fit.ts';
import { forceAtSecondOrder } from './forces.ts';
import type { Choice } from './nearest.ts';
import { degreeIn, type Estimate, type FittedTerm, frameFamily } from './terms.ts';

export interface Deviation {
  readonly index: number;
  readonly pass: Pass;
  /** `own` is right, and can be written in a scheme file. Of an `unknown` one, no formula and no fault was found. */
  readonly status: 'own' | 'wrong' | 'unknown';
  readonly residual: number;
  readonly explanation?: Explanation;
  /** Why it is wrong. */
  readonly fault?: string;
  readonly asymmetry?: string;
  readonly errata?: readonly Misprint[];
}

export interface Diagnosis extends Choice {
  readonly rates: readonly Estimate[];
  /** For each moment, what is left once the rates and the code's own formulas are allowed for. */
  readonly residuals: readonly number[];
  readonly deviations: readonly Deviation[];
  /** How well the moments that are right agree. It is more than the noise if the code has rounded constants. */
  readonly agreement: number;
  /** Whether the pressure is not cs2 · rho. */
  readonly ownPressure: boolean;
  /** The force scheme, if it is one that no option names. */
  readonly ownForce?: string;
}

/** The most terms in a design and in a typo, and how many typos are fitted. The later ones mostly follow from those. */
const MOST = { design: 100, typo: 16, typos: 4 } as const;

const isMadeOf = (terms: readonly FittedTerm[], names: RegExp): boolean =>
  terms.every(({ product }) => product.variables.every((name) => names.test(name)));

/** A law such as that of shallow water. A constant is a lost factor of rho, and a multiple of rho a wrong cs2. */
function isPressureLaw(terms: readonly FittedTerm[]): boolean {
  const powers = terms.map((term) => degreeIn(term, /rho/));
  return isMadeOf(terms, /^rho$/) && Math.min(...powers) >= 1 && Math.max(...powers) > 1;
}

/** `listed` says that the user has named the moments, and so a code that mixes them is wrong. */
export function diagnose(choice: Choice, listed: boolean): Diagnosis {
  const { evidence, candidate } = choice;
  const { scheme, fluid, equilibrium } = candidate;
  const { moments, sequence } = scheme;
  const moving = methodOf(scheme).moving ?? false;
  const balances = moments.map((_, index) => balanceOf(evidence, candidate, index, 'unforced'));
  const misfits = balances.map((balance, index) =>
    misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance))),
  );
  const agreement = Math.max(0, ...misfits.filter((misfit) => misfit <= evidence.threshold));
  const sizes = moments.map(({ polynomial }) => evidence.sizeOf(polynomial));
  const tolerances = sizes.map((size) => size * Math.max(MARGIN * evidence.noise, 3 * agreement));
  const residuals = misfits.map((misfit, index) => misfit * sizes[index]);
  const rates = balances.map(({ change, excess }, index): Estimate => {
    if (!excess) return { value: 0, error: 0 };
    return estimateOf(
      leastSquares([excess], change),
      0,
      Math.max(tolerances[index], MARGIN * residuals[index] * Number(misfits[index] > evidence.threshold)),
    );
  });
  const deviations: Deviation[] = [];
  let ownPressure = false;
  let ownForce: string | undefined;

  /** The textbooks' MRT leaves the equilibria of its highest moments free, to second order in the speed. */
  const isFreeEquilibrium = (index: number, terms: readonly FittedTerm[]): boolean =>
    !moving &&
    equilibrium?.order === 2 &&
    moments[index].order >= 4 &&
    terms.every((term) => degreeIn(term, /^u/) <= 2);

  /** The code then relaxes a polynomial that has some of the lower moments in it. */
  function isOtherMoment(index: number): boolean {
    const lower = balances.flatMap(({ excess }, other) =>
      excess && moments[other].order < moments[index].order && Math.abs(rates[other].value - rates[index].value) > 1e-3
        ? excess
        : [],
    );
    const { change, excess } = balances[index];
    return !listed && leastSquares([excess ?? change, ...lower], change).residual <= tolerances[index];
  }

  /** Of a deviation that is symmetric and has a formula. */
  function faultOf(inquiry: Inquiry, pass: Pass, { terms }: Explanation, isAlone: boolean): string | undefined {
    const { index } = inquiry;
    const { order, role } = moments[index];
    const isStress = order === 2 && fluid !== 'scalar';
    if (isStress && pass === 'unforced' && (role === 'other' || scheme.axes.length === 1) && isPressureLaw(terms)) {
      ownPressure = true;
    } else if (order === 2 && role === 'other' && terms.length === 1 && terms[0].product.equals(RHO)) {
      return 'Its equilibrium is that of another cs2. If that is meant, give it in a scheme file.';
    } else if (order === (fluid === 'scalar' ? 1 : 2) && pass === 'unforced' && isMadeOf(terms, /^(rho|u.)$/)) {
      return `Its equilibrium is not the ${isStress ? 'stress that Navier–Stokes' : 'flux that advection'} needs.`;
    }
    if (ownPressure) return undefined;
    if (fluid !== 'incompressible' && terms.some((term) => degreeIn(term, /^[^u]/) !== 1)) {
      return 'A term has the wrong power of the density.';
    }
    if (isStress && pass === 'forced') {
      const name = forceAtSecondOrder(inquiry, rates[index].value, terms);
      if (!name) return 'No known force scheme puts this into the stress.';
      if (!isAlone || scheme.axes.length === 1) {
        ownForce ??= name;
        return undefined;
      }
    }
    if (!isAlone || (pass === 'unforced' && (isFreeEquilibrium(index, terms) || isOtherMoment(index))))
      return undefined;
    return 'The other moments up to its order are right without such a term.';
  }

  function judge(inquiry: Inquiry, pass: Pass, isAlone: boolean): Deviation {
    const { index, balance } = inquiry;
    const { polynomial, role, order } = moments[index];
    const residual = rms(gapOf(balance, rateOf(balance)));
    const asymmetry = evidence.asymmetry(polynomial, moving && role !== 'conserved', fluid, pass);
    const typos = deviations.filter((other) => other.status === 'wrong' && other.pass === pass);
    const native = pass === 'forced' ? 'force' : frameFamily(scheme);
    let fault: string | undefined;
    let formula: Explanation | undefined;
    if (role === 'conserved') {
      const momentum =
        pass === 'forced' ? 'The step does not add exactly F to the momentum.' : 'Momentum is not conserved.';
      fault = order === 0 ? 'Mass is not conserved.' : momentum;
    } else if (!asymmetry && typos.length === 0) {
      const explanation = explain(inquiry, native, MOST.design, true);
      if (!explanation) return { index, pass, residual, status: 'unknown' };
      fault = faultOf(inquiry, pass, explanation, isAlone);
      if (!fault) return { index, pass, residual, status: 'own', explanation };
      formula = explanation;
    }
    const found = errataIn(inquiry);
    if (found) rates[index] = found.rate;
    const families =
      pass === 'forced'
        ? [native]
        : [
            ...new Set([
              native,
              ...(isCascade(candidate) && balance.excess ? ['g'] : []),
              'kpost',
              'm',
              'mpost',
              'k',
              'f',
            ]),
          ];
    const isFitted = found || typos.length < MOST.typos;
    const explanation = isFitted
      ? (explainBriefly(inquiry, families as Explanation['family'][], MOST.typo) ?? formula)
      : undefined;
    return { index, pass, residual, status: 'wrong', explanation, fault, asymmetry, errata: found?.errata };
  }

  function examine(pass: Pass, balanceFor: (index: number) => Balance, suspects: readonly number[]): void {
    const [first, second] = suspects.map((index) => moments[index].order);
    for (const index of suspects) {
      const sample = evidence.sample(fluid, pass);
      const isAlone =
        index === suspects[0] && first !== second && !deviations.some((earlier) => earlier.index === index);
      const deviation = judge(
        { candidate, index, sample, balance: balanceFor(index), tolerance: tolerances[index] },
        pass,
        isAlone,
      );
      deviations.push(deviation);
      if (pass === 'unforced' && deviation.explanation && !deviation.errata) rates[index] = deviation.explanation.rate;
      residuals[index] = deviation.status === 'own' ? tolerances[index] / MARGIN : deviation.residual;
    }
  }

  examine(
    'unforced',
    (index) => balances[index],
    sequence.filter((index) => !(misfits[index] <= evidence.threshold)),
  );
  if (evidence.takesForce && fluid !== 'scalar') {
    const { evaluate } = evidence.sample(fluid, 'forced');
    const sound = sequence.filter((index) =>
      deviations.every((other) => other.index !== index || other.status === 'own'),
    );
    const gaps = memo((index: number) =>
      (deviations.find((other) => other.index === index)?.explanation?.terms ?? []).reduce(
        (gap, { product, value }) => addTo(gap, -value, evaluate(product)),
        gapOf(balanceOf(evidence, candidate, index, 'forced'), rates[index].value).slice(),
      ),
    );
    for (const index of sound) residuals[index] = rms(gaps(index));
    examine(
      'forced',
      (index) => ({ change: gaps(index) }),
      sound.filter((index) => residuals[index] > evidence.threshold * sizes[index]),
    );
  }
  deviations.sort((a, b) => sequence.indexOf(a.index) - sequence.indexOf(b.index));
  return { ...choice, rates, residuals, deviations, agreement, ownPressure, ownForce };
}
