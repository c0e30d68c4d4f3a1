/** What a reader must know to take the analysis of a whole scheme at its worth. */
import type { Omega } from '../../common/rates.ts';
import { listOf, short } from '../../common/text.ts';
import type { Scheme } from '../scheme/scheme.ts';
import type { Vector } from './linearise.ts';
import { isPlain } from './reach.ts';
import { UniformCell } from './step.ts';
import { viscosityOf } from './viscosity.ts';
import { type Equations, modesOf } from './waves.ts';

/** Why a scheme that has no transport coefficients has none. */
export function lackOfTransport(scheme: Scheme): string {
  return isPlain(scheme)
    ? 'the stress is not made of the moments up to second order'
    : 'a moment never relaxes, or a formula has no slope in this state';
}

export function remarksOn(scheme: Scheme, omega: Omega, velocity: Vector, equations?: Equations): string[] {
  if (isPlain(scheme) && scheme.rates.every(({ free }) => free)) return [];
  const cell = new UniformCell(scheme, omega, velocity);
  const kinks = (['populations', 'derivatives'] as const).filter((by) => cell.hasKink(by));
  const remarks = [
    scheme.laws.length > 0 &&
      `the viscosity is that of its formula where there is no strain; omega alone gives nu0 = ${short(viscosityOf(scheme, omega), 6)}`,
    kinks.length > 0 &&
      `the collision is not linear in the ${listOf(kinks, 'and')} even for a wave of 1e-8, so a run can differ from all this`,
    !cell.isSteady() &&
      "this state is not steady: a uniform force is taken to balance the scheme's own, and no source is given time to act",
    equations?.hasSources &&
      'the coefficients and the long waves leave out what a force or a source does without a gradient, as a drag does; the stability has it',
    equations &&
      modesOf(equations).some(({ growth }) => growth) &&
      'the speed of some long waves is not real, so they grow at any rates, as where a fluid separates into phases',
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}
