/** Exact flows between round walls: along a pipe that is a mesh, and between cylinders of which one turns. */
import type { Lab, Outcome, Study } from '../study.ts';
import { errorOf, near, radialFigure, runOf, runToSteady, samplesOf, withExample } from './example.ts';

function pipeFlow(lab: Lab): Promise<Outcome> {
  const [R, force] = [12.3, 1e-5];
  return withExample(lab, 'pipe', { constants: { R }, force: [force, 0, 0] }, async (flowCase, simulation) => {
    const { meanVelocity } = await runToSteady(flowCase, simulation);
    const peak = (force * R ** 2) / (4 * flowCase.scales.viscosity);
    const exact = (radius: number): number => 1 - (radius / R) ** 2;
    const cells = (await samplesOf(simulation)).map(
      ({ at: [, y, z], velocity }) => [Math.hypot(y, z), velocity[0] / peak] as const,
    );
    const [run, [, ny, nz]] = [runOf('Pipe in a mesh', simulation), simulation.size];
    const about = {
      name: 'pipe',
      title: 'Pipe in a mesh',
      quantity: 'u / exact peak',
      caption: 'The velocity along the pipe.',
    };
    return {
      measurements: [
        {
          ...run,
          quantity: 'velocity error',
          value: errorOf(cells.map(([radius, u]) => [u, exact(radius)])),
          bounds: { high: 1.3e-3 },
        },
        {
          ...run,
          quantity: 'flow rate',
          value: meanVelocity[0] * ny * nz,
          ...near((Math.PI * R ** 2 * peak) / 2, 1.3e-3),
        },
      ],
      figures: [radialFigure(about, cells, exact)],
    };
  });
}

function couetteFlow(lab: Lab): Promise<Outcome> {
  const [inner, outer, speed] = [16, 32, 0.02];
  return withExample(
    lab,
    'taylor-couette',
    { constants: { inner, outer, w: speed / inner } },
    async (flowCase, simulation) => {
      const { solids } = await runToSteady(flowCase, simulation);
      const exact = (radius: number): number => (inner * (outer ** 2 / radius - radius)) / (outer ** 2 - inner ** 2);
      const samples = (await samplesOf(simulation)).map(({ at: [x, y], velocity }) => ({
        x,
        y,
        radius: Math.hypot(x, y),
        u: velocity.map((part) => part / speed),
      }));
      const pairs = samples.flatMap(({ x, y, radius, u }) =>
        [-y, x].map((arm, axis) => [u[axis], (exact(radius) * arm) / radius] as const),
      );
      const torque = (4 * Math.PI * flowCase.scales.viscosity * speed * inner * outer ** 2) / (outer ** 2 - inner ** 2);
      const run = runOf('Taylor–Couette', simulation);
      const about = {
        name: 'taylor-couette',
        title: 'Taylor–Couette flow',
        quantity: 'u / wall speed',
        caption: 'The velocity around the axis.',
      };
      return {
        measurements: [
          { ...run, quantity: 'velocity error', value: errorOf(pairs), bounds: { high: 4.7e-3 } },
          ...solids.map((solid, index) => ({
            ...run,
            quantity: `torque, ${solid.name}`,
            value: (index === 0 ? -1 : 1) * Number(solid.torque),
            ...near(torque, 4.3e-3),
          })),
        ],
        figures: [
          radialFigure(
            about,
            samples.map(({ x, y, radius, u }) => [radius, (x * u[1] - y * u[0]) / radius]),
            exact,
          ),
        ],
      };
    },
  );
}

export const pipe: Study = {
  name: 'pipe',
  title: 'Pipe inside a mesh',
  summary:
    'A force drives the fluid along an open tube from an STL file, 25 cells across. The steady flow is compared with Poiseuille’s.',
  run: pipeFlow,
};

export const taylorCouette: Study = {
  name: 'taylor-couette',
  title: 'Taylor–Couette flow',
  summary:
    'A cylinder turns inside one of twice its radius, across a gap of 16 cells. The steady velocity and both torques are compared with the exact ones.',
  run: couetteFlow,
};
