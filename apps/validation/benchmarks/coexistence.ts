/** The densities of a pseudopotential liquid and its vapour, against Maxwell's rule of equal areas. */
import { range } from '../../../common/collections.ts';
import type { Measurement, Series, Study } from '../study.ts';
import { near, runOf, withExample } from './example.ts';

/** For the equation of state of Carnahan and Starling, with a = 1. */
const CRITICAL = { temperature: 0.0943287, density: 0.130444 };

/** Of a function that is below 0 at `low` and above it at `high`. */
function rootOf(miss: (x: number) => number, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (high - low < 1e-13) return middle;
  return miss(middle) < 0 ? rootOf(miss, middle, high) : rootOf(miss, low, middle);
}

/** The two densities that have one pressure and one chemical potential, at this share of the critical temperature. */
export function maxwellDensities(share: number): [gas: number, liquid: number] {
  const T = share * CRITICAL.temperature;
  const pressure = (r: number): number => (r * T * (1 + r + r ** 2 - r ** 3)) / (1 - r) ** 3 - r ** 2;
  const potential = (r: number): number => T * (Math.log(r) + (8 * r - 9 * r ** 2 + 3 * r ** 3) / (1 - r) ** 3) - 2 * r;
  const slope = (r: number): number => pressure(r + 1e-7) - pressure(r - 1e-7);
  const [densestGas, thinnestLiquid] = [
    rootOf((r) => -slope(r), 1e-6, CRITICAL.density),
    rootOf(slope, CRITICAL.density, 0.9),
  ];
  const liquidAt = (gas: number): number => rootOf((r) => pressure(r) - pressure(gas), thinnestLiquid, 0.9);
  const gas = rootOf((r) => potential(r) - potential(liquidAt(r)), 1e-6, densestGas);
  return [gas, liquidAt(gas)];
}

export const coexistence: Study = {
  name: 'coexistence',
  title: 'A liquid and its vapour',
  summary:
    "examples/coexistence.yaml: a flat slab of a pseudopotential liquid, from 0.9 to 0.6 of the critical temperature. It starts 5% from Maxwell's densities.",
  async run(lab) {
    const measurements: Measurement[] = [];
    const points: [number, number][] = [];
    for (const T of [0.9, 0.8, 0.7, 0.6]) {
      const [gas, liquid] = maxwellDensities(T);
      const changes = { parameters: { T }, constants: { gas: 1.05 * gas, liquid: 0.95 * liquid } };
      await withExample(lab, 'coexistence', changes, async ({ steps }, simulation) => {
        await simulation.advance(steps);
        const { density } = await simulation.fields();
        for (const [quantity, value, reference] of [
          ['vapour density', density[0], gas],
          ['liquid density', density[density.length / 2], liquid],
        ] as const) {
          measurements.push({
            ...runOf(`Coexistence, T = ${T} Tc`, simulation),
            quantity,
            value,
            ...near(reference, 0.006),
          });
          points.push([value, T]);
        }
      });
    }
    const curve = range(40).flatMap((i) =>
      maxwellDensities(0.58 + 0.0107 * i).map((density) => [density, 0.58 + 0.0107 * i] as const),
    );
    const series: Series[] = [
      { group: 'density', source: 'exact', mark: 'line', points: curve.sort(([a], [b]) => a - b) },
      { group: 'density', source: 'runs', mark: 'points', points },
    ];
    const figure = { name: 'coexistence', title: 'A liquid and its vapour', caption: "The line is Maxwell's rule." };
    return {
      measurements,
      figures: [{ ...figure, x: { title: 'density', log: true }, y: { title: 'T / Tc', domain: [0.55, 1] }, series }],
    };
  },
};
