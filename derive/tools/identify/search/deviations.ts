/** Goes through the moments that the nearest candidate does not explain, and fits a formula to each. */
import { memo } from '../../../../common/memo.ts';
import { methodOf } from '../../../scheme/options.ts';
import type { Misprint } from '../../audit/misprints.ts';
import { type Estimate, estimateOf } from '../cells/estimate.ts';
import type { Pass } from '../cells/evidence.ts';
import { addTo, leastSquares, rms } from '../cells/fit.ts';
import { MARGIN } from '../cells/replies.ts';
import { type Appraisal, appraise } from './appraisal.ts';
import { balanceOf, gapOf, type Inquiry, misfitOf, rateOf } from './balance.ts';
import { errataIn, isCascade } from './cascade.ts';
import { type Explanation, explain, explainBriefly } from './explain.ts';
import type { Balance } from './law.ts';
import type { Nearest } from './nearest.ts';
import { type Family, frameFamily, hasParityOf } from './terms.ts';

export interface Deviation extends Appraisal {
  readonly index: number;
  readonly pass: Pass;
  /** `own` can be written in a scheme file, and has no fault. Of an `unknown` one, no formula and no fault was found. */
  readonly status: 'own' | 'wrong' | 'unknown';
  readonly residual: number;
  readonly explanation?: Explanation;
  readonly asymmetry?: string;
  readonly errata?: readonly Misprint[];
}

export interface Diagnosis extends Nearest {
  /** Whether the user has named the moments, and so a code that mixes them is wrong. */
  readonly isListed: boolean;
  readonly rates: readonly Estimate[];
  /** For each moment, the residual that counts as none. */
  readonly tolerances: readonly number[];
  /** For each moment, what is left once the rates and the code's own formulas are allowed for. */
  readonly residuals: readonly number[];
  readonly deviations: readonly Deviation[];
  /** How well the moments that are right agree. It is more than the noise if the code has rounded constants. */
  readonly agreement: number;
}

/** The most terms in a design and in a typo, and how many typos are fitted. The later ones mostly follow from those. */
const MOST = { design: 100, typo: 16, typos: 4 } as const;

/** The first turn of the lattice that a moment breaks. A force is not to blame for what the candidate itself breaks. */
function asymmetryOf({ evidence, candidate, deviations }: Diagnosis, index: number, pass: Pass): string | undefined {
  const { scheme, fluid } = candidate;
  const { polynomial, role } = scheme.moments[index];
  const isExact = pass === 'forced' && deviations.every((other) => other.pass === 'forced') && role !== 'conserved';
  const excused = (isExact ? scheme.moments : []).flatMap((other) =>
    evidence.asymmetries(other.polynomial, false, fluid, 'unforced'),
  );
  const moving = (methodOf(scheme).moving ?? false) && role !== 'conserved';
  return evidence.asymmetries(polynomial, moving, fluid, pass).find((turn) => !excused.includes(turn));
}

function judge(diagnosis: Diagnosis, inquiry: Inquiry, pass: Pass, isAlone: boolean): Deviation & { rate?: Estimate } {
  const { evidence, candidate, deviations } = diagnosis;
  const { index, balance } = inquiry;
  const { polynomial, role, order } = candidate.scheme.moments[index];
  const found = { index, pass, residual: rms(gapOf(balance, rateOf(balance))) };
  const asymmetry = asymmetryOf(diagnosis, index, pass);
  const typos = deviations.filter((other) => other.status === 'wrong' && other.pass === pass);
  const native = pass === 'forced' ? 'force' : frameFamily(candidate.scheme);
  let fault: string | undefined;
  let formula: Explanation | undefined;
  if (role === 'conserved') {
    const momentum =
      pass === 'forced' ? 'The step does not add exactly F to the momentum.' : 'Momentum is not conserved.';
    fault = order === 0 ? 'Mass is not conserved.' : momentum;
  } else if (!asymmetry && typos.length === 0) {
    // A clamp leaves mostly gentle cells, in which any smooth function looks like a polynomial.
    if (evidence.clamped.length > 0) return { ...found, status: 'unknown' };
    formula = explain(inquiry, native, MOST.design, true);
    if (formula) {
      const appraisal = appraise(diagnosis, inquiry, pass, formula, isAlone);
      if (!appraisal.fault) return { ...found, ...appraisal, status: 'own', explanation: formula, rate: formula.rate };
      fault = appraisal.fault;
    } else {
      formula = evidence.hasImages ? undefined : explain(inquiry, native, MOST.typo);
      if (formula?.terms.every(({ product }) => hasParityOf(polynomial)(product)) ?? true)
        return { ...found, status: 'unknown' };
      fault = 'It breaks the symmetry of the lattice under a reflection.';
    }
  }
  const errata = errataIn(inquiry);
  const ofCascade: Family[] = isCascade(candidate) && balance.excess ? ['g'] : [];
  const families = new Set<Family>(
    pass === 'forced' ? [native] : [native, ...ofCascade, 'kpost', 'm', 'mpost', 'k', 'f'],
  );
  const isFitted = errata || typos.length < MOST.typos;
  const explanation = isFitted ? (explainBriefly(inquiry, [...families], MOST.typo) ?? formula) : undefined;
  const rate = errata?.rate ?? explanation?.rate;
  return { ...found, status: 'wrong', explanation, fault, asymmetry, errata: errata?.errata, rate };
}

function examine(
  start: Diagnosis,
  pass: Pass,
  balanceFor: (index: number) => Balance,
  suspects: readonly number[],
): Diagnosis {
  const { evidence, candidate, tolerances } = start;
  const { moments, sequence } = candidate.scheme;
  const sample = evidence.sample(candidate.fluid, pass);
  const [first, second] = suspects.map((index) => moments[index].order);
  const [deviations, rates, residuals] = [[...start.deviations], [...start.rates], [...start.residuals]];
  const diagnosis = { ...start, deviations, rates, residuals };
  for (const index of suspects) {
    // A moment that is not understood may well have the same term.
    const isHidden = deviations.some(
      (other) => other.index === index || (other.status === 'unknown' && moments[other.index].order <= first),
    );
    const isAlone = index === suspects[0] && first !== second && !isHidden;
    const inquiry = { candidate, index, sample, balance: balanceFor(index), tolerance: tolerances[index] };
    const { rate, ...deviation } = judge(diagnosis, inquiry, pass, isAlone);
    deviations.push(deviation);
    if (rate && pass === 'unforced') rates[index] = rate;
    residuals[index] = deviation.status === 'own' ? tolerances[index] / MARGIN : deviation.residual;
  }
  deviations.sort((a, b) => sequence.indexOf(a.index) - sequence.indexOf(b.index));
  return diagnosis;
}

/** Of the cells without a force. */
export function diagnose(choice: Nearest, isListed: boolean): Diagnosis {
  const { evidence, candidate } = choice;
  const { moments, sequence } = candidate.scheme;
  const balances = moments.map((_, index) => balanceOf(evidence, candidate, index, 'unforced'));
  const misfits = balances.map((balance, index) =>
    misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance))),
  );
  const agreement = Math.max(0, ...misfits.filter((misfit) => misfit <= evidence.threshold));
  const sizes = moments.map(({ polynomial }) => evidence.sizeOf(polynomial));
  const tolerances = sizes.map((size) => size * Math.max(MARGIN * evidence.noise, 3 * agreement));
  const residuals = misfits.map((misfit, index) => misfit * sizes[index]);
  const isSuspect = (index: number): boolean => !(misfits[index] <= evidence.threshold);
  const rates = balances.map(({ change, excess }, index): Estimate => {
    if (!excess) return { value: 0, error: 0 };
    const tolerance = Math.max(tolerances[index], isSuspect(index) ? MARGIN * residuals[index] : 0);
    return estimateOf(leastSquares([excess], change), 0, tolerance);
  });
  const start = { ...choice, isListed, rates, tolerances, residuals, deviations: [], agreement };
  return examine(start, 'unforced', (index) => balances[index], sequence.filter(isSuspect));
}

/** Goes on to what the force adds, in the moments that are right without it. */
export function diagnoseForce(diagnosis: Diagnosis): Diagnosis {
  const { evidence, candidate, deviations, rates } = diagnosis;
  const { moments, sequence } = candidate.scheme;
  const { evaluate } = evidence.sample(candidate.fluid, 'forced');
  const sound = sequence.filter((index) =>
    deviations.every((other) => other.index !== index || other.status === 'own'),
  );
  const gaps = memo((index: number) =>
    (deviations.find((other) => other.index === index)?.explanation?.terms ?? []).reduce(
      (gap, { product, value }) => addTo(gap, -value, evaluate(product)),
      gapOf(balanceOf(evidence, candidate, index, 'forced'), rates[index].value).slice(),
    ),
  );
  const residuals = diagnosis.residuals.map((residual, index) => (sound.includes(index) ? rms(gaps(index)) : residual));
  return examine(
    { ...diagnosis, residuals },
    'forced',
    (index) => ({ change: gaps(index) }),
    sound.filter((index) => residuals[index] > evidence.threshold * evidence.sizeOf(moments[index].polynomial)),
  );
}
