/** The schemes side by side: what each costs, how right it is, and how fast a flow it can carry. */
import type { Kernel } from '../../common/kernel.ts';
import { speedLimit } from '../../derive/analysis/index.ts';
import { deriveKernel } from '../../derive/codegen/kernel.ts';
import { operationCounts } from '../../derive/compiler/system/index.ts';
import type { Overrides } from '../../derive/frontend/language/file.ts';
import type { Scheme } from '../../derive/scheme/scheme.ts';
import { PAPER_DUCT, runDuct } from './flows/duct.ts';
import { diagonalWave, runObliqueWave } from './flows/oblique-wave.ts';
import { ORIENTATIONS, runShearWave } from './flows/shear-wave.ts';
import type { Simulate } from './study.ts';

const LATTICES: Readonly<Record<string, readonly Overrides[]>> = {
  d3q27: [
    {},
    { attractor: 'factorized-full' },
    { attractor: 'maxwellian' },
    { collision: 'cumulant' },
    { collision: 'raw' },
    { collision: 'trt' },
    { collision: 'srt' },
  ],
  d3q19: [{}, { attractor: 'maxwellian' }, { collision: 'cumulant' }, { collision: 'srt' }],
  'd3q15-symmetric': [{}],
  d3q15: [{}],
  d3q39: [{}],
  d2q9: [{}, { attractor: 'maxwellian' }, { collision: 'cumulant' }, { collision: 'raw' }, { collision: 'srt' }],
  d2q25: [{}],
};

export const COMPARED: readonly (readonly [lattice: string, overrides: Overrides])[] = [
  ...Object.entries(LATTICES).flatMap(([lattice, variants]) =>
    variants.map((overrides) => [lattice, overrides] as const),
  ),
  ['d2q37', {}],
  ['d3q27', { attractor: 'factorized-full', models: ['galilean'] }],
  ['d3q27', { collision: 'cumulant', models: ['galilean'] }],
  ['d3q19', { models: ['galilean'] }],
  ['d3q15-symmetric', { models: ['galilean'] }],
  ['d2q9', { models: ['galilean'] }],
  ['d3q27', { models: ['magic'] }],
  ['d3q19', { models: ['magic'] }],
  ['d2q9', { models: ['magic'] }],
];

const SHEAR_RATES = [PAPER_DUCT.omega, 1.99];

export const HEADINGS: readonly string[] = [
  'Lattice',
  'Attractor or collision',
  'Operations',
  'Duct error',
  'Galilean error',
  'On a diagonal',
  ...SHEAR_RATES.map((omega) => `Speed at ω ${omega}`),
];

const percent = (share: number, decimals: number): string => `${(100 * share).toFixed(decimals)}%`;

async function ductError(kernel: Kernel, simulate: Simulate): Promise<string> {
  const fits = kernel.velocities.every((velocity) => velocity.length === 3 && velocity.every((e) => Math.abs(e) <= 1));
  return fits ? percent((await runDuct(kernel, { ...PAPER_DUCT, span: 1 }, simulate)).error, 2) : '–';
}

/** How much a speed of 0.2 changes the viscosity of a shear wave, in the worst orientation. */
async function galileanError(kernel: Kernel, simulate: Simulate): Promise<string> {
  let worst = 0;
  for (const orientation of ORIENTATIONS.filter((axes) => kernel.velocities[0].length === 3 || !axes.includes('z'))) {
    const still = await runShearWave(kernel, { orientation, speed: 0 }, simulate);
    const moving = await runShearWave(kernel, { orientation, speed: 0.2 }, simulate);
    worst = Math.max(worst, Math.abs(moving.ratio / still.ratio - 1));
  }
  return percent(worst, 2);
}

/** Likewise for the wave along (1, 1). */
async function diagonalError(kernel: Kernel, simulate: Simulate): Promise<string> {
  const ratioAt = (speed: number): Promise<number> => runObliqueWave(kernel, diagonalWave(kernel, speed), simulate);
  return percent(Math.abs((await ratioAt(0.2)) / (await ratioAt(0)) - 1), 2);
}

/** The cells of a row, from the operations on. */
export async function measureRow(scheme: Scheme, simulate: Simulate): Promise<string[]> {
  const kernel = deriveKernel(scheme);
  return [
    String(operationCounts(scheme).shearOnly),
    await ductError(kernel, simulate),
    await galileanError(kernel, simulate),
    await diagonalError(kernel, simulate),
    ...SHEAR_RATES.map((omega) => speedLimit(scheme, omega, { effort: 'thorough' }).speed?.toFixed(3) ?? 'unstable'),
  ];
}
