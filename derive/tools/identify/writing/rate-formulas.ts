/** Writes the rates of a design as its author would: in terms of omega, and with a built-in model where one fits. */
import { format } from '../../../algebra/format.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { populationsWith } from '../../../method/moment-space.ts';
import { relaxationsOf } from '../../../method/relaxation.ts';
import { moment } from '../../../method/symbols.ts';
import { momentOf } from '../../../scheme/monomial.ts';
import { methodOf } from '../../../scheme/options.ts';
import { beforeForce, formulaFor, productForm } from '../cells/equilibria.ts';
import { shortest, simplest } from '../cells/estimate.ts';
import type { Candidate } from '../search/candidates.ts';
import type { Law } from '../search/law.ts';
import { type Design, mainRate } from './design.ts';
import { fourthOrderWordings } from './fourth-order.ts';
import { joined, type Wording } from './wording.ts';

export type Formula = string | number;

/** Stands for a rate that a model sets. */
export const MODELLED = 'modelled';

/** The products of 1/rate − 1/2 that are chosen for walls, for stability and for the errors of third and fourth order. */
const MAGIC = [3 / 16, 1 / 4, 1 / 6, 1 / 12];

const partnerOf = (rate: string, product: number): string =>
  product === 1 / 4 ? `2 - ${rate}` : `1/(1/2 + (${simplest({ value: product, error: 1e-12 })})/(1/${rate} - 1/2))`;

/** A rate that was set from omega by a magic product, if it seems to be. */
function magicFormula(omega: number, rate: number, precision: number): string | undefined {
  const lag = (value: number): number => 1 / value - 0.5;
  const estimate = {
    value: lag(omega) * lag(rate),
    error: 4 * precision * (lag(rate) / omega ** 2 + lag(omega) / rate ** 2),
  };
  const isRound = (value: number): boolean => Math.abs(value - Number(value.toPrecision(3))) <= 4 * precision;
  const rounded = shortest(estimate);
  const isChosen = !isRound(rate) && !isRound(1 / rate) && rounded > 0 && rounded === Number(rounded.toPrecision(2));
  const product = MAGIC.find((usual) => Math.abs(usual - estimate.value) <= estimate.error) ?? (isChosen && rounded);
  return product && estimate.error < 1e-3 * product ? partnerOf('omega', product) : undefined;
}

/** How far a moment is from its attractor. */
function excessFormula({ scheme, equilibrium }: Candidate, index: number): string {
  const { polynomial, before } = relaxationsOf(scheme)[index];
  const { moving } = methodOf(scheme);
  if (equilibrium) return `sum((f - feq)*(${inFrame(format(polynomial), moving)}))`;
  return format(momentOf(polynomial, (term) => moment(moving ? 'k' : 'm', term)).minus(before));
}

const inFrame = (polynomial: string, moving?: boolean): string =>
  moving ? polynomial.replace(/[xyz]/g, '($& - u$&)') : polynomial;

const lawsOf = <K extends Law['kind']>({ laws }: Candidate, kind: K): Extract<Law, { kind: K }>[] =>
  [...(laws?.values() ?? [])].filter((law): law is Extract<Law, { kind: K }> => law.kind === kind);

/** For each moment. */
export function rateFormulas({ candidate, rates, precision }: Design, wording: Wording): Formula[] {
  const { scheme, laws } = candidate;
  const omega = mainRate(scheme, rates);
  const [limiter] = lawsOf(candidate, 'limiter');
  const fixed = (index: number): Formula => {
    const [rate, { order }] = [rates[index], scheme.moments[index]];
    if (wording.rates?.[index] || rate === omega) return wording.rates?.[index] || 'omega';
    const isPartner = order % 2 === (scheme.carried ? 0 : 1) && rate !== 1;
    return (isPartner && magicFormula(omega, rate, precision)) || rate;
  };
  return rates.map((rate, index) => {
    const law = laws?.get(index);
    if (law?.kind === 'eddy') return rate === omega ? 'rate_shear' : `${rate / omega}*rate_shear`;
    if (law?.kind === 'magic' && lawsOf(candidate, 'eddy').length > 0) return partnerOf('rate_shear', law.product);
    if (law?.kind === 'entropic') return wording.models?.includes('kbc') ? MODELLED : 'beta*gamma';
    // A rate that was measured in the limit may be one that no file takes.
    if (law?.kind !== 'limiter') return rate < 0 || rate > 2 ? 1 : fixed(index);
    const size = `${law.size === limiter.size ? 'limiter' : law.size}${law.perDensity ? '*rho' : ''}`;
    return `1 + (${fixed(index)} - 1)/(1 + abs(${excessFormula(candidate, index)})/(${size}))`;
  });
}

/** KBC spelled out. Under a force, codes differ in what they take to be off equilibrium. */
function entropicWordings({ candidate, force }: Design): Wording[] {
  const { scheme, laws, equilibrium } = candidate;
  const own = scheme.moments.flatMap(({ role }, index) =>
    role === 'conserved' || laws?.get(index)?.kind === 'entropic' ? [] : index,
  );
  const parts = scheme.moments.map((_, index) =>
    own.includes(index) ? Polynomial.variable(`s${index}`) : Polynomial.ZERO,
  );
  const spelled = (eq: string, off: string, start: object = {}): Wording => ({
    let: {
      ...start,
      off,
      ...Object.fromEntries(
        own.map((index) => [
          `s${index}`,
          `sum(off*(${inFrame(format(scheme.moments[index].polynomial), methodOf(scheme).moving)}))`,
        ]),
      ),
      ds: formulaFor(scheme, populationsWith(scheme, parts)),
      dh: 'off - ds',
      beta: 'rate_shear/2',
      gamma: `1/beta - (2 - 1/beta)*sum(ds*dh/${eq})/(sum(dh^2/${eq}) + 1e-24)`,
    },
  });
  const text = equilibrium?.text ?? productForm(scheme);
  const tabled = (): string =>
    formulaFor(
      scheme,
      populationsWith(
        scheme,
        relaxationsOf(scheme).map((row) => row.source),
      ),
    );
  const source = force === 'named' ? tabled() : force !== 'none' && !force.isAdded && force.source?.(scheme, 'u', text);
  const early = text && beforeForce(candidate, text);
  return [
    ...(own.every((index) => scheme.moments[index].role === 'shear') ? [{ models: ['kbc'] }] : []),
    spelled('feq', 'f - feq'),
    ...(source ? [spelled('feq', `f - feq + (${source})/2`)] : []),
    ...(force !== 'none' && early ? [spelled('eq', 'f - eq', { ...early.let, eq: early.text })] : []),
  ];
}

/** The ways to write the laws of a design, the shortest first. Which of them is the code's, only its answers show. */
export function wordingsOf(design: Design): Wording[] {
  const { candidate } = design;
  const [[shear], [limiter]] = [lawsOf(candidate, 'eddy'), lawsOf(candidate, 'limiter')];
  const parameters = { ...(shear && { Cs: shear.eddy.Cs }), ...(limiter && { limiter: limiter.size }) };
  const ofShear: Wording[] = shear
    ? [...(shear.eddy.isUsual ? [{ models: ['smagorinsky'] }] : []), { let: shear.eddy.formulas, shear: '1/tau' }]
    : [{}];
  const ofOthers =
    lawsOf(candidate, 'entropic').length > 0 ? entropicWordings(design) : [...fourthOrderWordings(design), {}];
  return ofShear.flatMap((first) => ofOthers.map((second) => joined({ ...first, parameters }, second)));
}
