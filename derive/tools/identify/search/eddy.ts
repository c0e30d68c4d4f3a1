/** Recognises Smagorinsky's model, with the short cuts that solvers take. */
import { cheapest, range } from '../../../../common/collections.ts';
import { memo } from '../../../../common/memo.ts';
import { format } from '../../../algebra/format.ts';
import type { Polynomial } from '../../../algebra/polynomial.ts';
import { HALF, rational, toNumber } from '../../../algebra/rational.ts';
import { force, moment, velocity } from '../../../method/symbols.ts';
import { type Axis, monomialsOfDegree } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { parsed } from '../cells/equilibria.ts';
import { estimateOf, shortest } from '../cells/estimate.ts';
import type { Evidence } from '../cells/evidence.ts';
import { type Column, combine, type Fit, leastSquares, minus, rms, times } from '../cells/fit.ts';
import { MARGIN } from '../cells/replies.ts';
import type { Fluid, Sample } from '../cells/sample.ts';
import { forcesFitting, inertiaIn, offEquilibrium, shearOf } from './forces.ts';
import type { Law } from './law.ts';

/** The relaxation time, given that at rest and the size √(2 Π:Π) / rho of the stress. */
const FORMS: readonly { tau: string; shortCut?: string }[] = [
  { tau: '(tau0 + sqrt(tau0^2 + 2*Cs^2/cs2^2*stress))/2' },
  {
    tau: 'tau0 + Cs^2*stress/(2*cs2^2*tau0)',
    shortCut: 'takes the strain rate from the stress as if there were no eddy viscosity',
  },
  {
    tau: 'tau0 + Cs^2*stress/(2*cs2^2*tau0 + Cs^2*stress/tau0)',
    shortCut: 'finds the strain rate by two steps of an iteration',
  },
  {
    tau: 'tau0 + (sqrt((cs2*(tau0 - 1/2))^2 + 2*Cs^2/cs2^2*stress) - cs2*(tau0 - 1/2))/2',
    shortCut: 'has the viscosity in place of the relaxation time in its root, as Hou and others (1994) print it',
  },
];

/** How a code measures the stress. Under a force it may do so before, half-way through, or with neither done right. */
interface Measure {
  readonly perDensity: boolean;
  readonly isTraceless: boolean;
  readonly when: 'half-way' | 'before' | 'plain';
}

function componentOf(scheme: Scheme, fluid: Fluid, { when }: Measure, monomial: string): Polynomial {
  const [a, b] = [...monomial] as Axis[];
  const plain = offEquilibrium(scheme, fluid, monomial);
  if (when === 'plain') return plain;
  if (when === 'half-way')
    return plain.plus(
      force(a)
        .times(velocity(b))
        .plus(force(b).times(velocity(a)))
        .times(HALF),
    );
  const unforced = (name: string): Polynomial | undefined =>
    /^u.$/.test(name) ? moment('m', name[1]).times(inertiaIn(fluid).pow(-1)) : undefined;
  return plain.substitute(unforced);
}

/** The `let`s that lead to `stress`. */
function stressFormulas(scheme: Scheme, fluid: Fluid, measure: Measure): Record<string, string> {
  const monomials = monomialsOfDegree(2, scheme.axes);
  const isNormal = ([a, b]: string): boolean => a === b;
  const squares = monomials.map((monomial) => `${isNormal(monomial) ? '' : '2*'}P${monomial}^2`).join(' + ');
  const trace = monomials.filter(isNormal).map((monomial) => `P${monomial}`);
  const isotropic = measure.isTraceless ? ` - (${trace.join(' + ')})^2*${rational(1, trace.length).toFraction()}` : '';
  return {
    ...Object.fromEntries(monomials.map((term) => [`P${term}`, format(componentOf(scheme, fluid, measure, term))])),
    stress: `sqrt(2*${isotropic ? 'abs' : ''}(${squares}${isotropic}))${measure.perDensity ? '/rho' : ''}`,
  };
}

function stressIn(sample: Sample, formulas: Readonly<Record<string, string>>): Column {
  const lookUp = (name: string): Column =>
    name in formulas ? sample.calculate(parsed(formulas[name]), lookUp) : sample.column(name);
  return lookUp('stress');
}

/** Gauss and Newton's method. The fit is that of the last step, and has the parameters for its coefficients. */
function refine(start: readonly number[], gapAt: (parameters: readonly number[]) => Column): Fit {
  let [parameters, gap] = [start, gapAt(start)];
  for (let step = 0; ; step++) {
    const slopes = parameters.map((value, k) => combine([1e7, -1e7], [gap, gapAt(parameters.with(k, value + 1e-7))]));
    const fit = leastSquares(slopes, gap);
    const trials = [1, 0.3].map((share) => parameters.map((value, k) => value + share * fit.coefficients[k]));
    const next = cheapest(trials, (trial) => rms(gapAt(trial)) || Number.MAX_VALUE);
    const nextGap = gapAt(next);
    if (step === 30 || !(rms(nextGap) < 0.99 * rms(gap)))
      return { ...fit, coefficients: parameters, residual: rms(gap) };
    [parameters, gap] = [next, nextGap];
  }
}

/** The law of the shear rate, if one of the forms gives it in every cell. */
export function eddyLaw(scheme: Scheme, evidence: Evidence, fluid: Fluid): Law | undefined {
  const cs2 = toNumber(scheme.cs2);
  const sample = evidence.sample(fluid, 'unforced');
  const monomial = shearOf(scheme);
  const off = sample.evaluate(offEquilibrium(scheme, fluid, monomial));
  const loss = minus(sample.column(`m_${monomial}`), sample.column(`mpost_${monomial}`));
  const ratesBy = (tau: string, cells: Sample, stress: Column, [omega, Cs]: readonly number[]): Column => {
    const numbers: Record<string, number> = { tau0: 1 / omega, Cs, cs2 };
    const lookUp = (name: string): Column => (name === 'stress' ? stress : stress.map(() => numbers[name]));
    return cells.calculate(parsed(tau), lookUp).map((value) => 1 / value);
  };

  const isUsual = fluid === 'compressible';
  const measures = range(scheme.axes.length > 1 ? 4 : 2).map(
    (k): Measure => ({ perDensity: k % 2 === 0 ? isUsual : !isUsual, isTraceless: k >= 2, when: 'half-way' }),
  );
  for (const measure of measures) {
    const stress = stressIn(sample, stressFormulas(scheme, fluid, measure));
    const line = leastSquares([loss, times(loss, stress)], off);
    const [tau0, slope] = line.coefficients;
    if (!(tau0 > 0 && slope > line.leeways[1] * evidence.threshold)) continue;
    for (const { tau, shortCut } of FORMS) {
      const start = [1 / tau0, cs2 * Math.sqrt(2 * slope * tau0)];
      const fit = refine(start, (parameters) => minus(loss, times(off, ratesBy(tau, sample, stress, parameters))));
      if (!(fit.residual <= evidence.threshold)) continue;
      const tolerance = MARGIN * Math.max(fit.residual, evidence.noise);
      const [omega, Cs] = [0, 1].map((k) => Math.abs(shortest(estimateOf(fit, k, tolerance))));
      const rateBy = (when: Measure['when']): ((cells: Sample) => Column) =>
        memo((cells) =>
          ratesBy(tau, cells, stressIn(cells, stressFormulas(scheme, fluid, { ...measure, when })), [omega, Cs]),
        );
      const fitsForce = (when: Measure['when']): boolean =>
        forcesFitting(scheme, evidence, fluid, rateBy(when)(evidence.sample(fluid, 'forced'))).length > 0;
      const when = (evidence.takesForce && (['half-way', 'plain', 'before'] as const).find(fitsForce)) || 'half-way';
      const shortCuts = [
        shortCut,
        isUsual && !measure.perDensity && 'does not divide the stress by the density',
        when === 'plain' && 'leaves (F u + u F)/2 out of the stress, which is right where there is no force',
      ].filter((words) => typeof words === 'string');
      const eddy = {
        Cs,
        formulas: { tau0: '1/omega', ...stressFormulas(scheme, fluid, { ...measure, when }), tau },
        isUsual: measure === measures[0] && shortCuts.length === 0,
        shortCuts,
      };
      return { kind: 'eddy', nominal: omega, rate: rateBy(when), eddy };
    }
  }
  return undefined;
}
