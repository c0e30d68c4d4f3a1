/** The transport coefficients of a whole scheme, as numbers. They are read off its equations for long waves along x. */
import type { Omega } from '../../common/rates.ts';
import { isEnergy, isThermal } from '../scheme/moments.ts';
import { polynomialOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { setsOf } from '../scheme/system.ts';
import { inner } from './dense.ts';
import { type Equations, equationsOf, modesOf } from './waves.ts';

export type Named = 'soundSpeed' | 'shearViscosity' | 'bulkViscosity' | 'thermalDiffusivity' | 'diffusivity';

/** One that is there and undefined is one that the scheme does not have. */
export interface Coefficients extends Partial<Record<Named, number>> {
  /** Of the scalars, by name. */
  readonly diffusivities: Readonly<Record<string, number>>;
}

function placeOf({ quantities }: Equations, set: number, monomial: string): number {
  return quantities.findIndex((other) => other.set === set && other.polynomial.equals(polynomialOf(monomial)));
}

/** Where sound is all that travels, and does so both ways alike. */
function soundSpeedOf(equations: Equations): number | undefined {
  const moving = modesOf(equations).filter(({ speed, growth }) => growth || Math.abs(speed) > 1e-6);
  const [back, forth] = moving;
  return moving.length === 2 && !forth.growth && Math.abs(back.speed + forth.speed) < 1e-8 ? forth.speed : undefined;
}

/** The damping of a wave of temperature at a uniform pressure, which stays where it is. */
function thermalDiffusivityOf(scheme: Scheme, equations: Equations): number {
  const { quantities, flux, diffusion } = equations;
  const [mass, momentum] = ['', 'x'].map((monomial) => placeOf(equations, 0, monomial));
  const energy = quantities.findIndex(({ set, polynomial }) => set === 0 && isEnergy(polynomial, scheme));
  const across = (entry: (place: number) => number): number[] =>
    quantities.map((_, place) => (place === mass ? entry(energy) : place === energy ? -entry(mass) : 0));
  const [left, right] = [across((row) => flux[row][momentum]), across((column) => flux[momentum][column])];
  return (
    inner(
      left,
      diffusion.map((row) => inner(row, right)),
    ) / inner(left, right)
  );
}

/** The viscosity that a compression along an oblique direction feels. */
function obliqueViscosityOf(scheme: Scheme, omega: Omega): number {
  const steps = scheme.axes.map((_, axis) => axis + 1);
  const direction = steps.map((step) => step / Math.hypot(...steps));
  const equations = equationsOf(scheme, omega, undefined, direction) as Equations;
  const places = scheme.axes.map((axis) => placeOf(equations, 0, axis));
  return inner(
    direction,
    places.map((row) =>
      inner(
        direction,
        places.map((column) => equations.diffusion[row][column]),
      ),
    ),
  );
}

export function coefficientsOf(scheme: Scheme, omega: Omega): Coefficients | undefined {
  const equations = equationsOf(scheme, omega);
  if (!equations) return undefined;
  const { axes, carried, system } = scheme;
  const own = (set: number, monomial: string): number => {
    const place = placeOf(equations, set, monomial);
    return equations.diffusion[place][place];
  };
  const [first, ...others] = setsOf(scheme).map((_, set) => own(set, ''));
  const diffusivities = Object.fromEntries(system.scalars.map(({ name }, index) => [name, others[index]]));
  if (carried) {
    // In a system whose quantities carry each other, only a wave has a damping of its own.
    const isMixed = equations.flux.some((row, i) => row.some((entry, j) => i !== j && Math.abs(entry) > 1e-12));
    return isMixed ? { diffusivity: undefined, diffusivities: {} } : { diffusivity: first, diffusivities };
  }
  const shear = axes.length > 1 ? own(0, 'y') : own(0, 'x') / 2;
  // What a compression feels beyond the shear viscosity is a bulk viscosity only if it is alike in all directions.
  const hasBulk = axes.length > 1 && Math.abs(obliqueViscosityOf(scheme, omega) - own(0, 'x')) < 1e-9;
  return {
    soundSpeed: soundSpeedOf(equations),
    shearViscosity: shear,
    bulkViscosity: hasBulk ? own(0, 'x') - 2 * (1 - 1 / axes.length) * shear : undefined,
    thermalDiffusivity: isThermal(scheme) ? thermalDiffusivityOf(scheme, equations) : undefined,
    diffusivities,
  };
}
