/** Fills in what a scene leaves open with the state of its scheme. */
import { stateOf } from '../../../derive/analysis/index.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Grid } from '../flow/grid.ts';
import type { Scene } from '../flow/scenes.ts';

export function flowOf(scene: Scene, grid: Grid, scheme: Scheme): Omit<Flow, 'omega'> {
  const [flow, { density, temperature, scalars = {} }] = [scene.flow(grid), stateOf(scheme)];
  const { excess } = scene;
  const start = (value: number): number | Float64Array =>
    excess ? grid.sample(flow.size, (x, y) => [value * excess(x, y)]) : value;
  const inlets = Object.entries(flow.boundaries ?? {}).filter(([, { type }]) => type === 'inlet');
  const own = Object.entries(scalars).map(([name, value]) => [
    name,
    { initial: start(value), boundaries: Object.fromEntries(inlets.map(([face]) => [face, { value }])) },
  ]);
  return {
    ...flow,
    initial: { density: start(density), temperature, ...flow.initial },
    scalars: own.length > 0 ? { ...Object.fromEntries(own), ...flow.scalars } : flow.scalars,
  };
}
