/** Small waves of known speed: Alfvén's on a magnetic field, and sound in a gas that conserves its energy. */
import type { Fields, Simulation } from '../../../runtime/simulation/simulation.ts';
import type { Measurement, Study } from '../study.ts';
import { near, runOf, withExample } from './example.ts';

/** Even the fastest wave moves less than half its length in this time. */
const STRIDE = 40;

/** From how the first Fourier mode of a quantity turns. A wave that ran at another speed would turn it otherwise. */
async function speedOf(simulation: Simulation, steps: number, pick: (fields: Fields) => Float64Array): Promise<number> {
  const k = (2 * Math.PI) / simulation.size[0];
  async function phase(): Promise<number> {
    const values = pick(await simulation.fields());
    const [re, im] = [Math.cos, Math.sin].map((basis) =>
      values.reduce((sum, value, x) => sum + value * basis(k * x), 0),
    );
    return Math.atan2(im, re);
  }
  let angle = await phase();
  const start = angle;
  while (simulation.step < steps) {
    await simulation.advance(STRIDE);
    const turn = (await phase()) - angle;
    angle += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
  }
  return (angle - start) / (k * simulation.step);
}

export const alfvenWave: Study = {
  name: 'alfven-wave',
  title: 'An Alfvén wave',
  summary: 'examples/alfven-wave.yaml: a wave of 128 cells runs along a magnetic field B. Its speed must be B/√ρ.',
  async run(lab) {
    const measurements: Measurement[] = [];
    for (const [B0, density] of [
      [0.1, 1],
      [0.05, 1],
      [0.1, 2],
    ]) {
      await withExample(lab, 'alfven-wave', { constants: { B0, density } }, async ({ steps }, simulation) => {
        const value = await speedOf(simulation, steps, ({ scalars = {} }) => scalars.By);
        const row = runOf(`Alfvén wave, B ${B0}, ρ ${density}`, simulation);
        measurements.push({ ...row, quantity: 'speed', value, ...near(B0 / Math.sqrt(density), 0.01) });
      });
    }
    return { measurements, figures: [] };
  },
};

export const thermalSound: Study = {
  name: 'thermal-sound',
  title: 'Sound in a thermal gas',
  summary:
    'examples/thermal-sound.yaml: a wave of 128 cells on D2Q37. Its speed must be the adiabatic one, √(2 cs² T).',
  async run(lab) {
    const measurements: Measurement[] = [];
    for (const T0 of [0.8, 1, 1.2]) {
      await withExample(lab, 'thermal-sound', { constants: { T0 } }, async ({ steps, kernel }, simulation) => {
        const value = await speedOf(simulation, steps, ({ outputs = {} }) => outputs.p);
        const row = runOf(`Sound, T ${T0}`, simulation);
        measurements.push({ ...row, quantity: 'speed', value, ...near(Math.sqrt(2 * kernel.cs2 * T0), 0.01) });
      });
    }
    return { measurements, figures: [] };
  },
};
