/** The built-in models in a channel, each against the exact profile of its law. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Measurement, Outcome, Series, Simulate, Study } from '../study.ts';
import { type Channel, driveOf, runChannel } from './channel.ts';
import { channelVelocity, powerLawVelocity, smagorinskyVelocity } from './exact.ts';
import { ACROSS, computedProfile, exactProfile } from './profiles.ts';
import { decayTime, errorRow, kernelWith } from './settle.ts';

const CELLS = 36;

type Labelled = Channel & { readonly label: string };

/** The constant is far above that of turbulence, so that the eddy viscosity matters in a slow flow. */
function smagorinsky(Cs: number): Labelled {
  const exact: Channel['exact'] = (drive, z) => smagorinskyVelocity(drive, Cs, z);
  return { label: `Cs = ${Cs}`, omega: 1.8, force: 1e-5, cells: CELLS, span: 1, parameters: { Cs }, exact };
}

/** Whatever n is, the wall has the same viscosity and the same rate of shear. */
function powerLaw(n: number): Labelled {
  const [viscosity, shear, halfWidth] = [0.05, 0.004, CELLS / 2];
  const force = (viscosity * shear) / halfWidth;
  return {
    label: `n = ${n}`,
    omega: 1 / (3 * viscosity * shear ** (1 - n) + 1 / 2),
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
  const channel = { label: `ω = ${omega}`, omega, force: 1e-6, cells: CELLS, span: 1 };
  return { ...channel, decay: 10 * decayTime(driveOf(channel)) };
}

const MODEL_CHANNELS: Readonly<Record<string, { channels: readonly Labelled[]; bound: number }>> = {
  smagorinsky: { channels: [0.5, 1, 2].map(smagorinsky), bound: 1e-2 },
  'power-law': { channels: [0.5, 0.7, 1.5].map(powerLaw), bound: 1e-2 },
  magic: { channels: [0.6, 1.2, 1.818].map(magic), bound: 1e-10 },
};

async function runModel(model: string, kernels: readonly Kernel[], simulate: Simulate): Promise<Outcome> {
  const { channels, bound } = MODEL_CHANNELS[model];
  const measurements: Measurement[] = [];
  const series: Series[] = [];
  for (const channel of channels) {
    const { label, exact = channelVelocity } = channel;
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
