/** Checks each exact solution by putting it into its equation, with finite differences, and onto its walls. */
import { range } from '../../../common/collections.ts';
import type { Measurement, Study } from '../study.ts';
import { channelVelocity, type Drive, ductVelocity, shearWaveVelocity, womersleyVelocity } from './exact.ts';

type Curve = (at: number) => number;

export const DRIVE: Drive = { force: 1e-5, viscosity: 0.02, halfWidth: 21.5 };
export const PERIOD = 10_000;

const STEP = 0.05;

function slope(f: Curve, at: number): number {
  return (8 * (f(at + STEP) - f(at - STEP)) - f(at + 2 * STEP) + f(at - 2 * STEP)) / (12 * STEP);
}

function curvature(f: Curve, at: number): number {
  return slope((near) => slope(f, near), at);
}

/** The largest size of `f` at nine places across the flow, each with another place and a time to go with it. */
function largest(f: (z: number, y: number, t: number) => number): number {
  const place = (index: number): number => DRIVE.halfWidth * 0.24 * (index - 4);
  return Math.max(...range(81).map((i) => Math.abs(f(place(i % 9), place(Math.floor(i / 9)), (PERIOD * i) / 81))));
}

/**
 * How far u(z, y, t) is from ∂u/∂t = ν∇²u + F shape(t), as a share of F, and from 0 on the walls, as a share of the
 * speed that F would give a steady channel.
 */
export function drivenResidual(
  u: (z: number, y: number, t: number) => number,
  shape: Curve,
  sideWalls = false,
): number {
  const { force, viscosity, halfWidth } = DRIVE;
  const inside = largest((z, y, t) => {
    const laplacian = curvature((at) => u(at, y, t), z) + curvature((at) => u(z, at, t), y);
    return slope((at) => u(z, y, at), t) - viscosity * laplacian - force * shape(t);
  });
  const onWalls = [-halfWidth, halfWidth].map((wall) =>
    largest((z, y, t) => Math.hypot(u(wall, y, t), sideWalls ? u(z, wall, t) : 0)),
  );
  return Math.max(inside / force, ...onWalls.map((speed) => speed / channelVelocity(DRIVE, 0)));
}

/** How far the wave is from ∂u/∂t + U ∂u/∂x = ν ∂²u/∂x², as a share of the viscous term. */
function waveResidual(): number {
  const wave = { amplitude: 1, wavenumber: 0.1, speed: 0.2, viscosity: DRIVE.viscosity };
  const residual = largest((x, _, t) => {
    const along: Curve = (at) => shearWaveVelocity(wave, at, t);
    const rate = slope((at) => shearWaveVelocity(wave, x, at), t);
    return rate + wave.speed * slope(along, x) - wave.viscosity * curvature(along, x);
  });
  return residual / (wave.viscosity * wave.wavenumber ** 2);
}

export const pulse: Curve = (t) => Math.cos((2 * Math.PI * t) / PERIOD);

export const SUBSTITUTION: Study = {
  name: 'exact',
  title: 'The exact solutions',
  summary:
    'Each exact solution is substituted into its equation by fourth-order differences, and evaluated on its walls. ' +
    'The residual is relative to the driving term.',
  async run() {
    const steady: Curve = () => 1;
    const residuals = {
      Channel: drivenResidual((z) => channelVelocity(DRIVE, z), steady),
      Womersley: drivenResidual((z, _, t) => womersleyVelocity(DRIVE, PERIOD, z, t), pulse),
      Duct: drivenResidual((z, y) => ductVelocity(DRIVE, y, z), steady, true),
      'Shear wave': waveResidual(),
    };
    const measurements = Object.entries(residuals).map(
      ([flow, value]): Measurement => ({
        flow,
        scheme: 'exact',
        quantity: 'residual',
        value,
        bounds: { high: 3e-8 },
        steps: 0,
      }),
    );
    return { measurements, figures: [] };
  },
};
