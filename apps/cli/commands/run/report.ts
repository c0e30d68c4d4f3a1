/** What `run` says before and after a run. */

import { short } from '../../../../common/text.ts';
import type { Vector } from '../../../../runtime/grid/box.ts';
import type { Simulation } from '../../../../runtime/simulation/simulation.ts';
import { framePath, isSeries, type Output, pvdPath } from '../../../cases/output/plan.ts';
import type { RunResult } from '../../../cases/run/run.ts';
import type { Case } from '../../../cases/setup/load.ts';
import { describeBackend } from '../../backend-options.ts';
import { duration } from '../../progress.ts';

const LISTED = 20;

function describeViscosity({ omega, viscosity, strain }: Case['scales'], units: Case['units']): string {
  const named = `viscosity ${short(viscosity * units.viscosity, 4)}`;
  if (strain === undefined) return `ω = ${short(omega, 6)} (${named})`;
  return strain > 0 ? `${named} at a strain rate of ${short(strain / units.time)}` : `${named} at rest`;
}

function describeNumbers({ scales, units }: Case): string {
  const { reynolds, mach, speed, length } = scales;
  const rate = describeViscosity(scales, units);
  if (speed === 0) return `${rate}; for the Reynolds number and the Mach number, give reference.speed`;
  const basis = `speed ${short(speed * units.velocity)}, length ${short(length * units.length)}`;
  return `Reynolds number ${short(reynolds, 4)} (${basis}), Mach number ${short(mach)}, ${rate}`;
}

function describeFluids({ twoFluids, units }: Case): string[] {
  if (!twoFluids) return [];
  const { bond, capillary, ohnesorge, speed, length, width, rho2, sigma } = twoFluids;
  const numbers =
    sigma > 0
      ? `Bond number ${short(bond)}, capillary number ${short(capillary)}, Ohnesorge number ${short(ohnesorge)}`
      : 'no surface tension';
  return [
    `${numbers} (speed ${short(speed * units.velocity)}, length ${short(length * units.length)})`,
    `density ratio ${short(Math.max(rho2, 1 / rho2), 4)}, ${short(width)} cells across the interface, and ${short(length)} along that length`,
  ];
}

export function describeCase(flowCase: Case, simulation: Simulation): string {
  const { kernel, flow, steps, steady, units } = flowCase;
  const cell =
    units.length === 1 && units.time === 1 ? '' : ` (dx = ${short(units.length, 4)} m, dt = ${short(units.time, 4)} s)`;
  const span = `from step ${simulation.step} to ${steps}${steady ? ' or a steady state' : ''}`;
  const grid = `${kernel.name} on ${flow.size.join(' × ')} cells${cell}, ${span}`;
  const images = flow.solids.flatMap(({ file, image }) => (image ? `read ${file}: ${image.summary}` : []));
  return [
    ...images,
    grid,
    describeNumbers(flowCase),
    ...describeFluids(flowCase),
    `back end: ${describeBackend(simulation)}`,
  ].join('\n');
}

function fileOf(output: Output, step: number): string {
  if (!isSeries(output)) return output.path;
  return output.kind === 'vti' ? pvdPath(output.path) : `${framePath(output.path, step)} and earlier frames`;
}

/** A body in a fast stream is no porous sample, though `--json` has what figures there are. */
function describeSample({ flow, scales, units }: Case, result: RunResult): string[] {
  const { sample, connectedPorosity, tortuosity, pressureDrop, permeability, effectiveDiffusivity } = result;
  const isPorous = flow.solids.some(({ image }) => image) || permeability !== undefined || effectiveDiffusivity;
  if (!isPorous || connectedPorosity === undefined) return [];
  const figures = Object.entries({
    porosity: sample?.porosity,
    'connected porosity': connectedPorosity,
    permeability: sample && permeability,
    tortuosity,
    'fall in pressure': pressureDrop,
  }).flatMap(([name, value]) => (value === undefined ? [] : `${name} ${short(value, 6)}`));
  const place = sample ? ` from ${sample.axis} = ${short(sample.from, 6)} to ${short(sample.to, 6)}` : '';
  return [
    `the sample${place} has ${figures.join(', ')}`,
    ...Object.entries(effectiveDiffusivity ?? {}).map(([name, value]) => {
      const share = value / (scales.diffusivities[name] * units.viscosity);
      return `effective diffusivity of ${name} ${short(value, 6)}, or ${short(share, 6)} of that in open fluid`;
    }),
  ];
}

export function describeResult(flowCase: Case, result: RunResult): string {
  const { outputs, flow } = flowCase;
  const { steps, stopped, seconds, mlups, maxSpeed, mass, solids, porosity, permeability, scalars = {} } = result;
  const listed = (amounts: object): string =>
    Object.entries(amounts)
      .map(([name, value]) => `${name} ${short(value, 6)}`)
      .join(', ');
  const vector = (values: Vector): string => `(${values.map((value) => short(value, 6)).join(', ')})`;
  const ofBox = `${porosity < 1 ? `, porosity ${short(porosity, 6)}` : ''}${permeability === undefined ? '' : `, permeability ${short(permeability, 6)}`}`;
  const lines = [
    `${stopped} at step ${steps}, after ${duration(seconds)} of stepping at ${short(mlups)} MLUPS`,
    `greatest speed ${short(maxSpeed, 6)}, mass ${short(mass, 12)}`,
    `mean velocity ${vector(result.meanVelocity)}${result.sample ? '' : ofBox}`,
    ...describeSample(flowCase, result),
    ...(result.fluids ?? []).map(
      ({ volume, centre, velocity }, i) =>
        `fluid ${i + 1}: volume ${short(volume, 12)}, centre ${vector(centre)}, mean velocity ${vector(velocity)}`,
    ),
    ...(Object.keys(result.flowRates).length > 0 ? [`flow into the box: ${listed(result.flowRates)}`] : []),
    ...Object.entries(scalars).map(([name, { min, max, total }]) => {
      const fluxes = Object.entries(result.fluxes?.[name] ?? {})
        .filter(([, flux]) => flux !== 0)
        .slice(0, LISTED);
      return `${name} from ${short(min, 6)} to ${short(max, 6)}, ${short(total, 12)} in all${fluxes.length > 0 ? `; into the fluid: ${listed(Object.fromEntries(fluxes))}` : ''}`;
    }),
    ...solids
      .slice(0, LISTED)
      .map(
        ({ name, force, coefficients, torque }, index) =>
          `force on ${name}: ${vector(force)}${coefficients ? `, coefficients ${vector(coefficients)}` : ''}${flow.solids[index].velocity ? `, torque ${typeof torque === 'number' ? short(torque, 6) : vector(torque)}` : ''}`,
      ),
    ...(solids.length > LISTED ? [`and ${solids.length - LISTED} more solids, which --json lists`] : []),
  ];
  if (stopped !== 'interrupted')
    return [...lines, ...outputs.map((output) => `wrote ${fileOf(output, steps)}`)].join('\n');
  const checkpoint = outputs.find(({ kind }) => kind === 'checkpoint');
  const advice = checkpoint ? `go on with --resume ${checkpoint.path}` : 'to be able to resume, name output.checkpoint';
  return [...lines, advice].join('\n');
}
