/** Predicted growth beside runs, for each way in which a scheme can reach past one set of populations. */
import { expect, test } from 'vitest';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinText, parseScheme } from '../../../derive/frontend/builtin.ts';
import { couple } from '../../../derive/frontend/couple.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { using } from '../../support/backends.ts';
import { d2q9, example, expectGrowth } from './growth.ts';

const PSI = 'let: {psi: 1 - exp(-rho)}\nforce: [5/3*psi*dx(psi), 5/3*psi*dy(psi)]';
const ENERGY = 'conserves: [1, x, y, x^2 + y^2]';
const velocity = [0.08, -0.03];

test.each([
  ['the exact difference', () => d2q9(`${PSI}\nforcing: exact-difference`), { density: 2, velocity }],
  ['a shifted velocity', () => d2q9(`${PSI}\nforcing: shift\ncollision: srt`), { density: 2, velocity }],
  ['stretched cells', () => d2q9(`${PSI}\nspacing: [1, 1.2]`), { density: 2.5, velocity }],
  ['finite differences of the velocity', () => example('hybrid-regularised'), { omega: 1.95, velocity }],
  [
    'a drag',
    () => d2q9('inputs: {a: 1}\nforce: [-a*ux, -a*uy]'),
    { inputs: { a: 0.2 }, velocity, force: [0.016, -0.006] },
  ],
  ['gravity', () => d2q9('force: [0, -0.05*rho]'), { omega: 1.9, size: [30, 16], force: [0, 0.05], stable: false }],
  [
    'a source of a moment that relaxes',
    () => d2q9('sources: {x^2 + y^2: 0.1*rho^2}\nrates: {bulk: 0.6*rho}'),
    { velocity },
  ],
  [
    'a viscosity that follows a scalar',
    () => d2q9('viscosity: nu0*exp(A) + strain\nscalars: {A: {}}'),
    { scalars: { A: 1.5 }, velocity },
  ],
  ['the entropic collision at rest', () => d2q9('models: [kbc]'), { size: [12, 12] }],
  [
    'Cahn and Hilliard',
    () =>
      d2q9(
        'let: {mu: A^3 - A - laplacian(A)}\nforce: [0.01*mu*dx(A), 0.01*mu*dy(A)]\nscalars: {A: {attractors: {x^2 + y^2: 0.2*mu}}}',
      ),
    { size: [16, 12], scalars: { A: 0.1 }, stable: false },
  ],
  [
    'a scalar that follows the flow',
    () =>
      couple(d2q9(''), {
        scalars: { c: { diffusivity: 0.01, scheme: 'flow', offset: 3 } },
        force: [0, '0.01*(c - 4)'],
      }),
    { scalars: { c: 4 }, velocity },
  ],
  ['the Euler equations', () => example('euler'), { scalars: { jx: 0.5, jy: 0.1, E: 0.4 }, stable: false }],
  ['energy', () => example('thermal-d2q37'), { temperature: 1.15, velocity: [0.3, 0.1] }],
])('with %s, a wave grows in a run as predicted', (_, scheme, conditions) => expectGrowth(scheme(), conditions));

test.each([
  ['central', 'd2q25'],
  ['srt', 'd2q37'],
  ['cumulant', 'd2q25'],
])('under %s, a gas that rests in gravity has one temperature', async (collision, lattice) => {
  const kernel = deriveKernel(
    couple(parseScheme(`${builtinText(lattice)}\n${ENERGY}`, { collision }), { force: [0, '-g*rho'], inputs: ['g'] }),
  );
  const [cells, k] = [32, Math.PI / 16];
  const flow = {
    size: [1, cells],
    omega: 1,
    inputs: { g: { varies: 'space', at: ([, y]) => 2e-3 * Math.sin(k * y) } },
    initial: { temperature: 1.2 },
  };
  await using(createSimulation(kernel, flow, { backend: 'ts' }), async (simulation) => {
    await simulation.advance(2000);
    const { density, outputs } = await simulation.fields();
    const spread = (values) => Math.max(...values) / Math.min(...values) - 1;
    expect(spread(density)).toBeGreaterThan(0.02);
    expect(spread(outputs.temperature)).toBeLessThan(0.01 * spread(density));
  });
});
