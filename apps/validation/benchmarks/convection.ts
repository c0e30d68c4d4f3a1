/** Flows that buoyancy drives. */
import type { Lab, Measurement, Outcome, Panel, Study } from '../study.ts';
import { near, runOf, runToSteady, samplesOf, withExample } from './example.ts';

/** De Vahl Davis, Int. J. Numer. Meth. Fluids 3 (1983) 249: the mean Nusselt number. */
const CAVITIES = {
  '1e4': { nusselt: 2.243, side: 48, within: 0.002 },
  '1e5': { nusselt: 4.519, side: 80, within: 0.001 },
  '1e6': { nusselt: 8.8, side: 144, within: 0.005 },
} as const;

/** Between rigid plates (Reid and Harris, 1958). In a box twice as wide as high it is 0.01% more. */
const ONSET = 1707.76;

async function heatedCavities(lab: Lab, numbers: readonly (keyof typeof CAVITIES)[]): Promise<Outcome> {
  const [measurements, panels]: [Measurement[], Panel[]] = [[], []];
  for (const Ra of numbers) {
    const { nusselt, side, within } = CAVITIES[Ra];
    await withExample(lab, 'heated-cavity', { size: [side, side], constants: { Ra } }, async (flowCase, simulation) => {
      const { fluxes } = await runToSteady(flowCase, simulation);
      const value = (fluxes?.T['x-'] ?? Number.NaN) / flowCase.scales.diffusivities.T;
      measurements.push({
        ...runOf(`Heated cavity, Ra ${Ra}`, simulation),
        quantity: 'Nusselt number',
        value,
        ...near(nusselt, within),
      });
      const stride = Math.ceil(side / 48);
      const shown = (await samplesOf(simulation)).filter(({ at }) =>
        at.every((place) => (place + side / 2 - 0.5) % stride === 0),
      );
      panels.push({
        title: `Ra ${Ra}`,
        legend: 'T',
        cells: shown.map(({ at: [x, y], scalar }) => [x / side + 0.5, y / side + 0.5, scalar]),
      });
    });
  }
  const about = {
    name: `heated-cavity-${numbers[0]}`,
    title: 'Heated cavity',
    caption: 'The steady temperature, with the hot wall on the left.',
  };
  return { measurements, figures: [{ ...about, x: { title: 'x' }, y: { title: 'y' }, panels }] };
}

/** Of the rolls, in times of diffusion across the layer, once the other modes have died away. */
function growthRate(lab: Lab, Ra: number): Promise<Omit<Measurement, 'quantity' | 'bounds'>> {
  return withExample(lab, 'rayleigh-benard', { constants: { Ra } }, async ({ scales }, simulation) => {
    const [width, height] = simulation.size;
    const steps = Math.round(height ** 2 / scales.diffusivities.T / 2);
    const amplitude = async (): Promise<number> => {
      await simulation.advance(steps);
      return (await samplesOf(simulation)).reduce(
        (sum, { at: [x], velocity }) => sum + velocity[1] * Math.cos((2 * Math.PI * x) / width),
        0,
      );
    };
    const [first, second] = [await amplitude(), await amplitude()];
    return { ...runOf('Rayleigh–Bénard', simulation), value: 2 * Math.log(second / first) };
  });
}

async function onset(lab: Lab): Promise<Outcome> {
  const [low, high] = [1660, 1760];
  const [below, above] = [await growthRate(lab, low), await growthRate(lab, high)];
  const value = low + ((high - low) * below.value) / (below.value - above.value);
  return {
    measurements: [{ ...above, quantity: 'Rayleigh number at onset', value, ...near(ONSET, 0.0025) }],
    figures: [],
  };
}

const CAVITY =
  'Air in a square with one hot wall and one cold. The steady flux through the hot wall is compared with that of de Vahl Davis (1983).';

export const heatedCavity: Study = {
  name: 'heated-cavity',
  title: 'Heated cavity',
  summary: CAVITY,
  run: (lab) => heatedCavities(lab, ['1e4', '1e5']),
};

export const hotCavity: Study = {
  name: 'hot-cavity',
  title: 'Heated cavity at Ra 1e6',
  summary: CAVITY,
  long: true,
  run: (lab) => heatedCavities(lab, ['1e6']),
};

export const rayleighBenard: Study = {
  name: 'rayleigh-benard',
  title: 'Onset of Rayleigh–Bénard convection',
  summary:
    'Small rolls in a layer 32 cells high decay at Ra 1660 and grow at 1760. The onset is where the line through the two rates crosses zero.',
  run: onset,
};
