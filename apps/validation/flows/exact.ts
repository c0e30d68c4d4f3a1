/** The exact solutions of the paper's flows, at unit density. Coordinates are measured from the middle. */

/** A force along x drives a fluid between walls that lie `halfWidth` from the middle. */
export interface Drive {
  readonly force: number;
  readonly viscosity: number;
  readonly halfWidth: number;
}

export function viscosityOf(omega: number, cs2: number = 1 / 3): number {
  return (1 / omega - 1 / 2) * cs2;
}

export function channelVelocity({ force, viscosity, halfWidth }: Drive, z: number): number {
  return (force / (2 * viscosity)) * (halfWidth ** 2 - z ** 2);
}

/** For the viscosity ν + Cs² |u′|, with which the stress F |z| is a quadratic in the slope. */
export function smagorinskyVelocity({ force, viscosity, halfWidth }: Drive, Cs: number, z: number): number {
  const rise = (to: number): number =>
    ((viscosity ** 2 + 4 * Cs ** 2 * force * to) ** 1.5 / (6 * Cs ** 2 * force) - viscosity * to) / (2 * Cs ** 2);
  return rise(halfWidth) - rise(Math.abs(z));
}

/** For the viscosity ν |u′|^(n − 1). */
export function powerLawVelocity({ force, viscosity, halfWidth }: Drive, n: number, z: number): number {
  const power = 1 + 1 / n;
  return ((force / viscosity) ** (1 / n) * (halfWidth ** power - Math.abs(z) ** power)) / power;
}

/**
 * For the force F cos(Ωt): Re[−(iF/Ω) (1 − cos(βz/L) / cos β) exp(iΩt)], with β² = −iΩL²/ν.
 * The manuscript has the opposite sign.
 */
export function womersleyVelocity(
  { force, viscosity, halfWidth }: Drive,
  period: number,
  z: number,
  t: number,
): number {
  const frequency = (2 * Math.PI) / period;
  const k = Math.sqrt(frequency / (2 * viscosity));
  // cos(βz/L) = cos((1 − i) kz), in polar form.
  const wave = (at: number): { size: number; phase: number } => {
    const [re, im] = [Math.cos(k * at) * Math.cosh(k * at), Math.sin(k * at) * Math.sinh(k * at)];
    return { size: Math.hypot(re, im), phase: Math.atan2(im, re) };
  };
  const [here, wall] = [wave(z), wave(halfWidth)];
  const lagging = (here.size / wall.size) * Math.sin(frequency * t + here.phase - wall.phase);
  return (force / frequency) * (Math.sin(frequency * t) - lagging);
}

/** Half a cell from the paper's wall, the last of these is below 1e-16. */
const DUCT_TERMS = 400;

/** The paper's series. Its part that does not depend on z is summed in closed form, as the channel's parabola. */
export function ductVelocity(drive: Drive, y: number, z: number): number {
  const { force, viscosity, halfWidth: a } = drive;
  let sum = 0;
  for (let n = 0; n < DUCT_TERMS; n++) {
    const k = ((2 * n + 1) * Math.PI) / (2 * a);
    // cosh(kz) / cosh(ka), which would overflow as it stands.
    const ratio = (Math.exp(k * (z - a)) + Math.exp(-k * (z + a))) / (1 + Math.exp(-2 * k * a));
    sum += ((-1) ** n * ratio * Math.cos(k * y)) / (2 * n + 1) ** 3;
  }
  return channelVelocity(drive, y) - ((16 * a ** 2 * force) / (viscosity * Math.PI ** 3)) * sum;
}

/** A transverse wave, carried along its wavevector at `speed`. */
export interface Wave {
  readonly amplitude: number;
  readonly wavenumber: number;
  readonly speed: number;
  readonly viscosity: number;
}

export function shearWaveVelocity({ amplitude, wavenumber, speed, viscosity }: Wave, x: number, t: number): number {
  return amplitude * Math.exp(-viscosity * wavenumber ** 2 * t) * Math.sin(wavenumber * (x - speed * t));
}
