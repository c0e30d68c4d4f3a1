/** A small wave on shallow water, which must travel at √(g h). The scheme is the example file, as a user would write it. */
import { readAsset } from '#assets';
import type { Kernel } from '../../../common/kernel.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { parseScheme } from '../../../derive/frontend/builtin.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Measurement, Simulate, Study } from '../study.ts';

const CELLS = 128;

/** Even the fastest wave moves less than half its length in this time. */
const STEPS = 80;

const WATERS = [
  { g: 0.05, depth: 1 },
  { g: 0.5, depth: 0.4 },
  { g: 0.2, depth: 2 },
] as const;

/** From the phase of the first Fourier mode of what runs forwards: the depth and the velocity together. */
function runWaterWave(kernel: Kernel, g: number, depth: number, simulate: Simulate): Promise<number> {
  const k = (2 * Math.PI) / CELLS;
  const wave = (x: number): number => 1e-3 * Math.cos(k * x);
  const flow: Flow = {
    size: [CELLS, 1],
    omega: 1.5,
    parameters: { g },
    initial: { density: ([x]) => depth * (1 + wave(x)), velocity: ([x]) => [Math.sqrt(g * depth) * wave(x), 0] },
  };
  return simulate(kernel, flow, async (simulation) => {
    await simulation.advance(STEPS);
    const { density, velocity } = await simulation.fields();
    const forward = density.map((value, cell) => value / depth + velocity[2 * cell] / Math.sqrt(g * depth));
    const [re, im] = [Math.cos, Math.sin].map((basis) =>
      forward.reduce((sum, value, cell) => sum + value * basis(k * (cell + 0.5)), 0),
    );
    return Math.atan2(im, re) / (k * STEPS);
  });
}

export const SHALLOW_WATER: Study = {
  name: 'shallow-water',
  title: 'A wave on shallow water',
  summary: `A wave of ${CELLS} cells and a thousandth of the depth runs on examples/schemes/shallow-water.yaml. Its speed must be √(g h).`,
  async run({ simulate }) {
    const kernel = deriveKernel(parseScheme(readAsset('examples/schemes/shallow-water.yaml'), {}, 'shallow-water'));
    const measurements: Measurement[] = [];
    for (const { g, depth } of WATERS) {
      const reference = Math.sqrt(g * depth);
      measurements.push({
        flow: `Water wave, g ${g}, h ${depth}`,
        scheme: kernel.name,
        quantity: 'speed',
        value: await runWaterWave(kernel, g, depth, simulate),
        reference,
        bounds: { low: 0.9997 * reference, high: 1.0003 * reference },
        steps: STEPS,
      });
    }
    return { measurements, figures: [] };
  },
};
