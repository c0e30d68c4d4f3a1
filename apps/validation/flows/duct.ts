/** Flow through a square duct under a constant force. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Figure, Panel, Series, Simulate, Study } from '../study.ts';
import { type Channel, driveOf } from './channel.ts';
import { ductVelocity } from './exact.ts';
import { computedProfile, exactProfile } from './profiles.ts';
import { CELLS, centres, decayTime, errorRow, paperKernels, type Run, runOf, steadyState, WALL } from './settle.ts';

export const PAPER_DUCT: Channel = { omega: 1.923, force: 1e-6, cells: CELLS };

/** For D3Q27 and D3Q15. */
const BOUNDS = [1.1e-2, 4.2e-3];

/** The cells along y at which profiles are drawn, from the middle towards a wall. */
const CUTS = [21, 32, 37, 41];

/**
 * From rest to the steady state. The velocities are those of a cross-section, with y running fastest. `cells` lie along
 * z, and as many along y as make it square.
 */
export function runDuct(kernel: Kernel, duct: Channel, simulate: Simulate): Promise<Run> {
  const { omega, force, cells, span = 3 } = duct;
  const [, dy, dz] = kernel.spacing ?? [1, 1, 1];
  const [drive, rows] = [driveOf(duct, kernel), Math.round((cells * dz) / dy)];
  const exact = centres(cells, dz).flatMap((z) => centres(rows, dy).map((y) => ductVelocity(drive, y, z)));
  const decay = decayTime(drive, 2);
  const boundaries = { 'y-': WALL, 'y+': WALL, 'z-': WALL, 'z+': WALL };
  return simulate(kernel, { size: [span, rows, cells], omega, force: [force, 0, 0], boundaries }, async (simulation) =>
    runOf(simulation, await steadyState(simulation, decay, rows), exact, decay),
  );
}

function panelOf(title: string, legend: string, values: readonly number[]): Panel {
  const places = centres(CELLS).map((place) => (2 * place) / CELLS);
  return { title, legend, cells: values.map((value, i) => [places[i % CELLS], places[Math.floor(i / CELLS)], value]) };
}

function figuresOf(results: readonly { name: string; run: Run }[]): Figure[] {
  const { exact } = results[0].run;
  const peak = Math.max(...exact);
  const axes = { x: { title: 'y / a' }, y: { title: 'z / a' } };
  const series = CUTS.flatMap((cut): Series[] => {
    const y = centres(CELLS)[cut];
    const group = `y = ${((2 * y) / CELLS).toFixed(2)} a`;
    const along = ({ computed }: Run): number[] => computed.filter((_, cell) => cell % CELLS === cut);
    return [
      exactProfile(group, CELLS / 2, (z) => ductVelocity(driveOf(PAPER_DUCT), y, z)),
      ...results.map(({ name, run }, turn) => computedProfile(group, name, along(run), turn)),
    ];
  });
  const errorsOf = ({ computed }: Run): number[] => computed.map((value, cell) => (100 * (value - exact[cell])) / peak);
  return [
    {
      name: 'duct-section',
      title: 'Velocity over the cross-section of the duct, Re 65.7',
      caption: 'The two lattices beside the exact solution.',
      ...axes,
      panels: [
        ...results.map(({ name, run }) => panelOf(name, 'velocity', run.computed)),
        panelOf('exact', 'velocity', exact),
      ],
    },
    {
      name: 'duct-error',
      title: 'Error over the cross-section of the duct',
      caption: 'The computed velocity minus the exact one, in percent of the peak.',
      ...axes,
      panels: results.map(({ name, run }) => panelOf(name, '% of peak', errorsOf(run))),
    },
    {
      name: 'duct-profiles',
      title: 'Profiles across the duct, Re 65.7',
      caption: 'Lines are the exact solution. The two lattices are shown on alternate cells.',
      x: { title: 'z / a', domain: [-1, 1] },
      y: { title: 'velocity', domain: [0, 1.05 * peak] },
      series,
    },
  ];
}

export const DUCT: Study = {
  name: 'duct',
  title: 'Square duct',
  summary: 'A constant force drives the fluid through a duct of 3 × 43 × 43 cells.',
  async run(lab) {
    const kernels = await paperKernels(lab);
    const results: { name: string; run: Run }[] = [];
    for (const kernel of kernels)
      results.push({ name: kernel.name, run: await runDuct(kernel, PAPER_DUCT, lab.simulate) });
    const measurements = results.map(({ run }, i) => errorRow('Duct, Re 65.7', kernels[i], run, BOUNDS[i]));
    return { measurements, figures: figuresOf(results) };
  },
};
