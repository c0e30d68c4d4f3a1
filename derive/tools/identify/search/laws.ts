/** Finds which rates of a candidate follow the cell, and by what law. */
import { memo } from '../../../../common/memo.ts';
import { fixedPoint } from '../../../analysis/linearise.ts';
import { methodOf } from '../../../scheme/options.ts';
import { estimateOf, shortest } from '../cells/estimate.ts';
import type { Evidence } from '../cells/evidence.ts';
import { type Column, cellByCell, combine, leastSquares, minus, rms, times } from '../cells/fit.ts';
import { MARGIN } from '../cells/replies.ts';
import type { Fluid, Sample } from '../cells/sample.ts';
import { gapOf, misfitOf, plainBalance, rateOf } from './balance.ts';
import type { Candidate } from './candidates.ts';
import { eddyLaw } from './eddy.ts';
import type { Balance, Law } from './law.ts';

type Relaxing = Required<Balance>;

/** A candidate in the cells without a force. */
interface Setting {
  readonly evidence: Evidence;
  readonly candidate: Candidate;
  readonly sample: Sample;
  balanceOf(index: number): Relaxing;
  /** Whether a law gives a moment's rate in every cell. */
  holds(law: Law, index: number): boolean;
  toleranceOf(index: number): number;
}

const eddies = new WeakMap<Evidence, (fluid: Fluid) => Law | undefined>();

/** It needs the stress alone, so all candidates share it. */
function eddyIn({ evidence, candidate: { scheme, fluid } }: Setting): Law | undefined {
  const known = eddies.get(evidence) ?? memo((kind: Fluid) => eddyLaw(scheme, evidence, kind));
  eddies.set(evidence, known);
  return fluid === 'scalar' ? undefined : known(fluid);
}

/** In each cell, the one rate that fits these moments best. */
function sharedLaw({ evidence, candidate, sample, balanceOf }: Setting, indices: readonly number[]): Law {
  const weights = indices.map((index) => evidence.sizeOf(candidate.scheme.moments[index].polynomial) ** -2);
  const rate: Law['rate'] = (_, balances) => {
    const members = indices.map((index) => balances(index) as Relaxing);
    const [top, bottom] = (['change', 'excess'] as const).map((side) =>
      combine(
        weights,
        members.map((balance) => times(balance[side], balance.excess)),
      ),
    );
    return top.map((value, x) => value / bottom[x]);
  };
  const rates = rate(sample, balanceOf).toSorted();
  const median = Number(rates[Math.floor(rates.length / 2)].toPrecision(3));
  return { kind: 'free', nominal: Math.min(Math.max(median, 0.01), 1.99), rate };
}

/** A shared rate is a design only if it keeps the symmetry, and is not just a power of the density too many. */
function isShared(setting: Setting, law: Law, indices: readonly number[]): boolean {
  const { evidence, candidate, sample, balanceOf, holds } = setting;
  const { scheme, fluid } = candidate;
  const isSymmetric = (index: number): boolean =>
    evidence.asymmetries(scheme.moments[index].polynomial, methodOf(scheme).moving ?? false, fluid, 'unforced')
      .length === 0;
  if (indices.length < 2 || !indices.every((index) => holds(law, index)) || !indices.every(isSymmetric)) return false;
  const { change, excess } = balanceOf(indices[0]);
  const rho = sample.column('rho');
  return [1, -1].every((power) => {
    const scaled = { change, excess: excess.map((value, x) => value * rho[x] ** power) };
    return misfitOf(evidence, candidate, indices[0], gapOf(scaled, rateOf(scaled))) > evidence.threshold;
  });
}

function magicLaw({ sample, balanceOf, toleranceOf }: Setting, shear: Law, index: number): Law {
  const { change, excess } = balanceOf(index);
  const lag = shear.rate(sample, balanceOf).map((rate) => 1 / rate - 0.5);
  const fit = leastSquares([change], times(combine([1, -0.5], [excess, change]), lag));
  const product = shortest(estimateOf(fit, 0, Math.max(toleranceOf(index), MARGIN * fit.residual)));
  const partner = (rate: number): number => 1 / (product / (1 / rate - 0.5) + 0.5);
  return {
    kind: 'magic',
    product,
    nominal: partner(shear.nominal),
    rate: (cells, balances) => shear.rate(cells, balances).map(partner),
  };
}

/** What is left of the excess x is (1 − rate) x L / (L + |x|), which is linear in L and (1 − rate) L once multiplied out. */
function limiterLaw({ sample, balanceOf, toleranceOf }: Setting, index: number, perDensity: boolean): Law {
  const { change, excess } = balanceOf(index);
  const scaleIn = (cells: Sample): Column => (perDensity ? cells.column('rho') : cells.column('rho').map(() => 1));
  const left = minus(excess, change);
  const fit = leastSquares(
    [excess, left].map((column) => times(column, scaleIn(sample))),
    times(left, excess.map(Math.abs)),
  );
  const tolerance = MARGIN * Math.max(fit.residual, (toleranceOf(index) * rms(excess)) / MARGIN);
  const [top, bottom] = [0, 1].map((k) => estimateOf(fit, k, tolerance));
  const size = shortest({ value: -bottom.value, error: bottom.error });
  const nominal = shortest({ value: 1 - top.value / size, error: (top.error + bottom.error) / Math.abs(size) });
  const rate: Law['rate'] = (cells, balances) => {
    const scale = scaleIn(cells);
    return (balances(index) as Relaxing).excess.map(
      (x, k) => 1 + (nominal - 1) / (1 + Math.abs(x) / (size * scale[k])),
    );
  };
  return { kind: 'limiter', size, perDensity, nominal, rate };
}

/**
 * KBC leaves populations whose distance from equilibrium is orthogonal, under the weights 1/feq, to the part that it
 * relaxes at a rate of its own. That part is a multiple of what the collision does beyond BGK at the shear rate.
 */
function isEntropic({ evidence, candidate: { scheme, equilibrium }, sample }: Setting, omega: Column): boolean {
  const feq = equilibrium
    ? equilibrium.populations.map((formula) => sample.calculate(formula))
    : fixedPoint(scheme, cellByCell(sample.size), (name) => (name === 'omega' ? omega : sample.column(name)));
  const overlaps = omega.map((rate, x) => {
    let [overlap, size] = [0, 0];
    for (const [i, { [x]: rest }] of feq.entries()) {
      const [f, post] = [sample.before[i][x], sample.after[i][x]];
      const beyond = post - f + rate * (f - rest);
      overlap += ((post - rest) * beyond) / rest;
      size += ((post - rest) ** 2 + beyond ** 2) / rest ** 2;
    }
    return overlap / Math.sqrt(size);
  });
  return rms(overlaps) <= evidence.threshold;
}

/** The candidate, with a law for each rate that has one. */
export function withLaws(evidence: Evidence, candidate: Candidate): Candidate {
  const { moments, sequence } = candidate.scheme;
  const sample = evidence.sample(candidate.fluid, 'unforced');
  const balanceOf = memo((index: number) => plainBalance(evidence, candidate, index, 'unforced') as Relaxing);
  const misfitAt = (index: number, rates?: Column): number => {
    const { change, excess } = balanceOf(index);
    const balance = { change, excess: rates ? times(excess, rates) : excess };
    return misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance)));
  };
  const setting: Setting = {
    evidence,
    candidate,
    sample,
    balanceOf,
    holds: (law, index) => misfitAt(index, law.rate(sample, balanceOf)) <= evidence.threshold,
    toleranceOf: (index) => MARGIN * evidence.noise * evidence.sizeOf(moments[index].polynomial),
  };
  const laws = new Map<number, Law>();
  const uneven = sequence.filter(
    (index) => moments[index].role !== 'conserved' && !(misfitAt(index) <= evidence.threshold),
  );
  if (uneven.length === 0) return candidate;
  const open = (): number[] => uneven.filter((index) => !laws.has(index));

  const shears = sequence.filter((index) => moments[index].role === 'shear');
  const free = shears.every((index) => uneven.includes(index)) ? sharedLaw(setting, shears) : undefined;
  const shear = free && (eddyIn(setting) ?? (isShared(setting, free, shears) ? free : undefined));
  for (const index of shear ? uneven : []) {
    const [same, magic] = [shear as Law, magicLaw(setting, shear as Law, index)];
    // A moment that is wrong follows the shear rate if that brings it nearer.
    const isNearer = misfitAt(index, same.rate(sample, balanceOf)) < misfitAt(index);
    if (!setting.holds(same, index) && setting.holds(magic, index)) laws.set(index, magic);
    else if (isNearer) laws.set(index, same);
  }
  if (free && !shear) return { ...candidate, laws };

  for (const index of uneven.filter((other) => !shears.includes(other))) {
    const known = laws.get(index);
    if (known && setting.holds(known, index)) continue;
    const limiters = [true, false].map((perDensity) => limiterLaw(setting, index, perDensity));
    const limiter = limiters.find((law) => law.kind === 'limiter' && law.size > 0 && setting.holds(law, index));
    if (limiter) laws.set(index, limiter);
  }

  const rest = uneven.filter((index) => open().includes(index) || !setting.holds(laws.get(index) as Law, index));
  const shared = rest.length > 0 && !rest.some((index) => shears.includes(index)) && sharedLaw(setting, rest);
  if (shared && rest.every((index) => setting.holds(shared, index))) {
    const omega = shear?.rate(sample, balanceOf) ?? new Float64Array(sample.size).fill(rateOf(balanceOf(shears[0])));
    // BGK is entropic in a trivial way, and so is all that comes near it.
    const isApart = rms(minus(shared.rate(sample, balanceOf), omega)) > 0.01;
    const law: Law | false =
      isApart && isEntropic(setting, omega)
        ? { ...shared, kind: 'entropic', nominal: 1 }
        : isShared(setting, shared, rest) && shared;
    for (const index of law ? rest : []) laws.set(index, law as Law);
  }
  return { ...candidate, laws };
}
