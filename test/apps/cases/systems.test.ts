/** Cases of schemes that conserve energy, and of systems of equations. */
import { expect, test } from 'vitest';
import { readCase } from '../../../apps/cases/setup/load.ts';
import { caseWarnings } from '../../../apps/cases/survey/index.ts';
import { sodSolution } from '../../../apps/validation/benchmarks/sod.ts';
import { builtinText } from '../../../derive/frontend/builtin.ts';
import { cellsOf, load, runLoaded, scratch, worst, writeIn } from './support.ts';

function beside(text) {
  const folder = scratch();
  writeIn(folder, 'own.yaml', text);
  return folder;
}

const THERMAL = `${builtinText('d2q9')}\nconserves: [1, x, y, x^2 + y^2]`;
const EULER = `${process.cwd()}/examples/schemes/euler.yaml`;
const own = { scheme: 'own.yaml', size: [1, 1], omega: 1.4, steps: 20 };

test.each(['', 'collision: raw\nforcing: shift', 'collision: srt', 'collision: cumulant'])(
  'with %j, a force speeds a gas up and leaves its temperature alone',
  async (options) => {
    const document = { ...own, force: [2e-3, -1e-3], initial: { density: 2, temperature: 1.2, velocity: [0.03, 0] } };
    const [cell] = await cellsOf(document, { folder: beside(`${THERMAL}\n${options}`) });
    const near = (value) => expect.closeTo(value, 13);
    expect(cell).toMatchObject({ ux: near(0.05), uy: near(-0.01), temperature: near(1.2), p: near(0.8) });
  },
);

test('on a line that conserves energy, sound is adiabatic and omega relaxes the heat flux', async () => {
  const wave = '1e-4*cos(2*pi*x/nx)';
  const initial = { density: `1 + ${wave}`, temperature: `1 + 2*${wave}` };
  const folder = beside('velocities: [0, 1, -1, 2, -2]\ncs2: 3/4\nconserves: [1, x, x^2]');
  const cells = await cellsOf({ ...own, size: [120], omega: 1.8, initial, steps: 20 }, { folder });
  // At the speed 3/2, a standing wave is flat after a quarter of its period.
  expect(worst(cells, ({ rho }) => rho - 1)).toBeLessThan(1e-6);
});

test('a system writes its own velocity and pressure, and is not warned of its Mach number', async () => {
  const folder = scratch();
  const flowCase = await readCase('examples/sod.yaml', { output: { csv: `${folder}/end.csv` } });
  const result = await runLoaded(flowCase, { folder });
  expect([...caseWarnings(flowCase), ...result.warnings]).toEqual([]);
  const cells = result.csv('end.csv');
  expect(Object.keys(cells[0])).toEqual(['x', 'y', 'rho', 'ux', 'uy', 'p', 'jx', 'jy', 'E']);
  for (const cell of [0, 300, 399]) {
    const { rho, ux, p } = cells[cell];
    expect([rho, ux, p]).toEqual(sodSolution((cell + 0.5) / 400).map((value) => expect.closeTo(value, 2)));
  }
  expect(result.maxSpeed).toBeCloseTo(0.93, 1);
});

test('a system is tried at the values that its case starts with', async () => {
  const flowCase = await readCase('examples/sod.yaml', { constants: { speed: 1.5 } });
  expect(caseWarnings(flowCase)).toEqual([expect.stringMatching(/^euler is linearly unstable at rho = .*E = /)]);
});

test('a wave that would take far longer than the run to grow is not warned of', async () => {
  const warningsOver = async (steps) => caseWarnings(await readCase('examples/orszag-tang.yaml', { steps }));
  expect(await warningsOver(2700)).toEqual([]);
  expect(await warningsOver(1e8)).toEqual([expect.stringMatching(/^mhd is linearly unstable/)]);
});

test('scalars of either sign react, and ride on the velocity that they start with', async () => {
  const folder = beside(`${builtinText('d2q5')}\nsources: {1: -0.01*rho}\nscalars: {B: {sources: {1: 0.01*rho}}}`);
  const initial = { density: '-exp(-(x - 20)^2/20)', velocity: [0.1, 0] };
  const cells = await cellsOf({ ...own, size: [64, 1], initial, steps: 100 }, { folder });
  const total = (of) => cells.reduce((sum, cell) => sum + of(cell), 0);
  expect(total(({ rho }) => rho) / total(({ rho, B }) => rho + B)).toBeCloseTo(0.99 ** 100, 10);
  expect(total(({ x, rho, B }) => x * (rho + B)) / total(({ rho, B }) => rho + B)).toBeCloseTo(30, 1);
});

test('a gas is warned of its temperature at an outlet, and of a lattice that is too small', async () => {
  const flowCase = await load({ ...own, size: [4, 1], boundaries: { 'x-': 'wall', 'x+': 'outlet' } }, beside(THERMAL));
  expect(caseWarnings(flowCase)).toContainEqual(expect.stringMatching(/^inlets, outlets and moving walls/));
  expect(caseWarnings(flowCase)).toContainEqual(expect.stringMatching(/its heat flux is wrong/));
  expect(caseWarnings(await readCase('examples/thermal-sound.yaml'))).toEqual([]);
});

test.each([
  [{ scheme: 'd2q9', initial: { temperature: 1 } }, 'initial.temperature: d2q9 does not conserve energy'],
  [{ initial: { temperature: 'x - 1' } }, 'initial.temperature: must be positive everywhere'],
  [{ initial: { pressure: 0.1 } }, 'pressure: that of d2q9 does not follow from its density alone; give the density'],
  [{ scheme: EULER, initial: { velocity: [0.1, 0] } }, 'initial.velocity: no formula of euler uses one'],
  [{ scheme: EULER, force: [0.1, 0] }, 'force: euler has no momentum'],
  [{ scheme: EULER, scalars: { c: { diffusivity: 1 } } }, 'scalars.c: euler has no such scalar'],
])('refuses %j', (changes, message) =>
  expect(cellsOf({ ...own, ...changes }, { folder: beside(THERMAL) })).rejects.toThrow(message),
);
