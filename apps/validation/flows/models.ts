/** The built-in models in a channel, each against the exact profile of its law. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Measurement, Outcome, Series, Simulate, Study } from '../study.ts';
import { type Channel, driveOf, runChannel } from './channel.ts';
import { channelVelocity, powerLawVelocity, smagorinskyVelocity } from './exact.ts';
import { ACROSS, computedProfile, exactProfile } from './profiles.ts';
import { decayTime, errorRow, kernelWith } from './settle.ts';

const CELLS = 36;

type Labelled = Channel & { readonly label: string; readonly bound: number };

/** The constant is far above that of turbulence, so that the eddy viscosity matters in a slow flow. */
function smagorinsky(Cs: number, bound: number): Labelled {
  const exact: Channel['exact'] = (drive, z) => smagorinskyVelocity(drive, Cs, z);
  return { label: `Cs = ${Cs}`, omega: 1.8, force: 1e-5, cells: CELLS, span: 1, parameters: { Cs }, exact, bound };
}

/** Whatever n is, the wall has the same viscosity and the same rate of shear. */
function powerLaw(n: number, bound: number): Labelled {
  const [viscosity, shear, halfWidth] = [0.05, 0.004, CELLS / 2];
  const force = (viscosity * shear) / halfWidth;
  return {
    label: `n = ${n}`,
    omega: 1 / (3 * viscosity * shear ** (1 - n) + 1 / 2),
    bound,
    force,
    cells: CELLS,
    span: 1,
    parameters: { n },
    exact: (drive, z) => powerLawVelocity(drive, n, z),
    decay: 2 * decayTime({ force, viscosity, halfWidth }),
  };
}

/** It waits the longer between two looks, so that what is left of the start is below the rounding. */
function magic(omega: number): Labelled {
  return { label: `ω = ${omega}`, omega, force: 1e-6, cells: CELLS, span: 1, patience: 10, bound: 1e-11 };
}

const MODEL_CHANNELS: Readonly<Record<string, readonly Labelled[]>> = {
  smagorinsky: [smagorinsky(0.5, 8.3e-4), smagorinsky(1, 6.9e-4), smagorinsky(2, 4.6e-4)],
  'power-law': [powerLaw(0.5, 1.15e-3), powerLaw(0.7, 7.3e-4), powerLaw(1.5, 2.9e-4)],
  magic: [0.6, 1.2, 1.818].map(magic),
};

async function runModel(model: string, kernels: readonly Kernel[], simulate: Simulate): Promise<Outcome> {
  const measurements: Measurement[] = [];
  const series: Series[] = [];
  for (const channel of MODEL_CHANNELS[model]) {
    const { label, bound, exact = channelVelocity } = channel;
    series.push(exactProfile(label, CELLS / 2, (z) => exact(driveOf(channel), z)));
    for (const [turn, kernel] of kernels.entries()) {
      const run = await runChannel(kernel, channel, simulate);
      measurements.push(errorRow(`Channel, ${label}`, kernel, run, bound));
      series.push(computedProfile(label, kernel.name, run.computed, turn));
    }
  }
  const title = `Channel flow with the ${model} model`;
  const caption = 'Lines are the exact profiles. The two lattices are shown on alternate cells.';
  return { measurements, figures: [{ name: model, title, caption, x: ACROSS, y: { title: 'velocity' }, series }] };
}

function studyOf(model: string, title: string, law: string): Study {
  return {
    name: model,
    title,
    summary: `A constant force drives a channel of ${CELLS} cells. ${law}`,
    run({ simulate }) {
      const kernels = ['d2q9', 'd3q19'].map((name) => kernelWith(name, `${name}-${model}`, `models: [${model}]`));
      return runModel(model, kernels, simulate);
    },
  };
}

export const MODELS: readonly Study[] = [
  studyOf('smagorinsky', "Smagorinsky's model in a channel", 'The viscosity is ν₀ + Cs² |S|.'),
  studyOf('power-law', 'A power-law fluid in a channel', 'The viscosity is ν₀ |S|^(n − 1).'),
  studyOf('magic', 'Exact walls in a channel', 'The rates of the magic model leave no slip at any viscosity.'),
];
