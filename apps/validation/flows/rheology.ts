/** Fluids with a yield stress, blood, and a porous medium, each in a channel against its exact profile. */
import { range } from '../../../common/collections.ts';
import { runToSteady, withExample } from '../benchmarks/example.ts';
import type { Lab, Outcome, Study } from '../study.ts';
import { type Channel, driveOf, runChannel } from './channel.ts';
import type { Drive } from './exact.ts';
import { ACROSS, computedProfile, exactProfile } from './profiles.ts';
import { centres, decayTime, errorRow, kernelWith, runOf, streamwise } from './settle.ts';

const CELLS = 36;
const BOUNDS: Readonly<Record<string, number>> = { carreau: 8.6e-4, bingham: 3.7e-3, casson: 9.7e-3, brinkman: 9.4e-4 };

/** Across a channel the stress is the force times the distance from the middle. This integrates the strain rate that it causes. */
function profileOf(
  strainAt: (stress: number) => number,
  { force, halfWidth }: Pick<Drive, 'force' | 'halfWidth'>,
  z: number,
): number {
  const width = (halfWidth - Math.abs(z)) / 400;
  return range(400).reduce((sum, i) => sum + width * strainAt(force * (Math.abs(z) + (i + 0.5) * width)), 0);
}

const BASE = { omega: 1.2, force: 1e-5, cells: CELLS, span: 1 };

/** `plug` is the share of the width in which the stress is below the yield stress. */
function plastic(power: number, plug: number): Channel & { label: string } {
  const stress = (plug * BASE.force * CELLS) / 2;
  return {
    ...BASE,
    label: `plug of ${100 * plug}%`,
    parameters: { yield_stress: stress },
    exact: (drive, z) =>
      profileOf((own) => Math.max(0, own ** (1 / power) - stress ** (1 / power)) ** power / drive.viscosity, drive, z),
    decay: 2 * decayTime(driveOf(BASE)),
  };
}

function porous(permeability: number): Channel & { label: string } {
  const depth = Math.sqrt(permeability);
  return {
    ...BASE,
    label: `K = ${permeability}`,
    parameters: { permeability },
    exact: ({ force, viscosity, halfWidth }, z) =>
      ((force * permeability) / viscosity) * (1 - Math.cosh(z / depth) / Math.cosh(halfWidth / depth)),
  };
}

function studyOf(model: string, title: string, law: string, channels: readonly (Channel & { label: string })[]): Study {
  async function run({ simulate }: Lab): Promise<Outcome> {
    const kernels = ['d2q9', 'd3q19'].map((name) => kernelWith(name, `${name}-${model}`, `models: [${model}]`));
    const [measurements, series]: [Outcome['measurements'][number][], ReturnType<typeof exactProfile>[]] = [[], []];
    for (const channel of channels) {
      series.push(exactProfile(channel.label, CELLS / 2, (z) => channel.exact?.(driveOf(channel), z) ?? 0));
      for (const [turn, kernel] of kernels.entries()) {
        const result = await runChannel(kernel, channel, simulate);
        measurements.push(errorRow(`Channel, ${channel.label}`, kernel, result, BOUNDS[model]));
        series.push(computedProfile(channel.label, kernel.name, result.computed, turn));
      }
    }
    const caption = 'Lines are the exact profiles. The two lattices are shown on alternate cells.';
    return { measurements, figures: [{ name: model, title, caption, x: ACROSS, y: { title: 'velocity' }, series }] };
  }
  return { name: model, title, summary: `A constant force drives a channel of ${CELLS} cells. ${law}`, run };
}

/** In 1/s, under a stress in Pa, by bisection. */
function strainOfBlood(stress: number): number {
  const viscosity = (strain: number): number =>
    0.00345 + (0.056 - 0.00345) * (1 + (3.313 * strain) ** 2) ** ((0.3568 - 1) / 2);
  let [low, high] = [0, stress / 0.00345];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    [low, high] = middle * viscosity(middle) < stress ? [middle, high] : [low, middle];
  }
  return low;
}

const CARREAU: Study = {
  name: 'carreau',
  title: 'Blood in a channel',
  summary: 'examples/blood.yaml is a Carreau fluid in SI units, on 32 cells. It runs with two lengths of the step.',
  async run(lab) {
    const [dx, cells] = [1.25e-4, 32];
    const exact = (z: number): number => profileOf(strainOfBlood, { force: 100, halfWidth: (cells * dx) / 2 }, z * dx);
    const [measurements, series] = [[] as Outcome['measurements'][number][], [exactProfile('blood', cells / 2, exact)]];
    for (const [turn, dt] of [2.5e-4, 1e-4].entries()) {
      await withExample(lab, 'blood', { units: { dx, dt, density: 1060 } }, async (flowCase, simulation) => {
        await runToSteady(flowCase, simulation);
        const speeds = (await streamwise(simulation)).map((speed) => speed * flowCase.units.velocity);
        measurements.push(
          errorRow(
            `Blood, dt = ${dt} s`,
            flowCase.kernel,
            runOf(simulation, speeds, centres(cells).map(exact), simulation.step / 10),
            BOUNDS.carreau,
          ),
        );
        series.push(computedProfile('blood', `dt = ${dt} s`, speeds, turn));
      });
    }
    const caption = 'The line is the exact profile. The two runs are shown on alternate cells.';
    return {
      measurements,
      figures: [
        { name: 'carreau', title: 'Blood in a channel', caption, x: ACROSS, y: { title: 'velocity, m/s' }, series },
      ],
    };
  },
};

export const RHEOLOGY: readonly Study[] = [
  CARREAU,
  studyOf(
    'bingham',
    "Bingham's plastic in a channel",
    'The stress is the yield stress plus ν₀ |S|.',
    [0.2, 0.5].map((plug) => plastic(1, plug)),
  ),
  studyOf(
    'casson',
    "Casson's fluid in a channel",
    'The root of the stress is that of the yield stress plus √(ν₀ |S|).',
    [0.1, 0.3].map((plug) => plastic(2, plug)),
  ),
  studyOf('brinkman', 'A porous medium in a channel', 'The drag is ν₀ u / K.', [9, 100].map(porous)),
];
