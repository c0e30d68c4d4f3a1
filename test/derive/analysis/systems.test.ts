/** The analysis of schemes with neighbours, further sets and energy, against textbook formulas and against runs. */
import { describe, expect, test } from 'vitest';
import { transportReport } from '../../../derive/analysis/analyze.ts';
import { analyze, inState, viscosityOf, worstWave } from '../../../derive/analysis/index.ts';
import { instabilityWarning } from '../../../derive/frontend/advice.ts';
import { builtinScheme, parseScheme } from '../../../derive/frontend/builtin.ts';
import { couple } from '../../../derive/frontend/couple.ts';
import { d2q9, example, expectGrowth } from './growth.ts';

const [OMEGA, TIME] = [1.6, 1 / 1.6 - 1 / 2];
const SHAN_CHEN = 'parameters: {G: 5}\nlet: {psi: 1 - exp(-rho)}\nforce: [G/3*psi*dx(psi), G/3*psi*dy(psi)]';

const at = (scheme, options = {}) => analyze(scheme, { omega: OMEGA, wavevector: [1, 0], ...options });
const speedsOf = ({ longWaves }) => longWaves.modes.map(({ speed }) => speed);
const near = (values) => values.map((value) => expect.closeTo(value, 8));

describe('a wave grows in a run as predicted', () => {
  test('in a fluid that separates', () =>
    expectGrowth(d2q9(SHAN_CHEN), { size: [16, 12], density: 0.7, stable: false }));
  test('on a magnetic field', () =>
    expectGrowth(example('mhd'), { velocity: [0.1, 0.02], scalars: { Bx: 0.1, By: -0.2 } }));
});

test.each(['dealiased', 'exact-difference', 'shift'])(
  'the speed of sound includes the force, with the forcing %s',
  (forcing) => {
    const scheme = d2q9(`${SHAN_CHEN}\nforcing: ${forcing}`);
    const squared = (rho) => (1 - 5 * (1 - Math.exp(-rho)) * Math.exp(-rho)) / 3;
    const { soundSpeed, shearViscosity, stressErrors } = at(scheme, { density: 2 }).transport;
    expect([soundSpeed.value, shearViscosity.value]).toEqual(near([Math.sqrt(squared(2)), TIME / 3]));
    expect(stressErrors).toBeUndefined();

    const { transport, longWaves, remarks } = at(scheme, { density: 0.7 });
    expect(transport.soundSpeed).toBeUndefined();
    expect(Math.max(...longWaves.modes.map(({ growth = 0 }) => growth))).toBeCloseTo(Math.sqrt(-squared(0.7)), 8);
    expect(remarks).toEqual([expect.stringMatching(/not real/)]);
  },
);

test('a magnetic field has its fast and slow waves, in any direction, and no one speed of sound', () => {
  const [rho, Bx, By] = [1.3, 0.1, 0.2];
  const result = at(example('mhd'), { density: rho, scalars: { Bx, By }, wavevector: [0.3, 0.4] });
  const [sum, along] = [1 / 3 + (Bx ** 2 + By ** 2) / rho, (0.6 * Bx + 0.8 * By) ** 2 / rho];
  const [fast, slow] = [1, -1].map((sign) => Math.sqrt((sum + sign * Math.sqrt(sum ** 2 - (4 * along) / 3)) / 2));
  expect(speedsOf(result)).toEqual(near([-fast, -slow, 0, slow, fast]));
  expect(Object.keys(result.transport)).toEqual(['shearViscosity', 'diffusivities']);
});

test("Burgers' equation has the speed of its one scalar, of either sign", () => {
  const scheme = parseScheme('velocities: [1, -1]\ncs2: 1\nconserves: mass\ncollision: raw\nattractors: {x: rho^2/2}');
  const { longWaves } = analyze(scheme, { omega: OMEGA, density: -0.4 });
  expect(longWaves.modes).toEqual([{ speed: -0.4, damping: expect.closeTo(TIME * (1 - 0.16), 8) }]);
});

test('the Euler equations have the speeds u and u ± c, and the damping of a relaxation scheme', () => {
  const result = at(example('euler'), { density: 2, scalars: { jx: 0.2, E: 0.3 } });
  const sound = Math.sqrt((1.4 * 0.4 * (0.3 - 0.01)) / 2);
  const speeds = [0.1 - sound, 0.1, 0.1, 0.1 + sound];
  expect(speedsOf(result)).toEqual(near(speeds));
  expect(result.longWaves.modes.map(({ damping }) => damping)).toEqual(near(speeds.map((c) => TIME * (1 / 2 - c * c))));
  expect(result.transport).toEqual({});
  expect(() => at(example('euler'), { velocity: [0.1, 0] })).toThrow(/^velocity: no formula of euler uses one/);
});

test('each scalar has its diffusivity, and one that only rides along leaves the rest as it was', () => {
  const scalars = { a: { diffusivity: 0.05, source: '-0.1*a' }, b: { diffusivity: 0.2, scheme: 'flow' } };
  const { diffusivities, ...rest } = transportReport(couple(builtinScheme('d2q9'), { scalars }), OMEGA);
  expect([diffusivities.a.value, diffusivities.b.value]).toEqual(near([0.05, 0.2]));
  expect(rest).toEqual(transportReport(builtinScheme('d2q9'), OMEGA));
});

test('a drag damps a shear wave beside the viscosity, at the value of its input', () => {
  const scheme = d2q9('models: [brinkman]\nparameters: {permeability: 2}');
  const { transport, remarks } = at(scheme, { inputs: { porous: 3 } });
  expect(transport.shearViscosity.value).toBeCloseTo(TIME / 3, 12);
  expect(transport.wallSlip).toBeUndefined();
  expect(remarks).toEqual([expect.stringMatching(/as a drag does/)]);
});

test('a stress from finite differences counts towards the viscosity', () => {
  const scheme = inState(example('hybrid-regularised'), { sigma: 0.5 });
  expect([viscosityOf(scheme, OMEGA), at(scheme).transport.shearViscosity.value]).toEqual(near([TIME / 3, TIME / 3]));
});

test('with energy conserved, sound is adiabatic and heat diffuses at its own rate', () => {
  const scheme = example('thermal-d2q37');
  const { transport, longWaves } = at(scheme, { temperature: 1.1, density: 2, parameters: { Pr: 0.5 } });
  const variance = 1.1 * Number(scheme.cs2.valueOf());
  const [nu, sound] = [variance * TIME, Math.sqrt(2 * variance)];
  const { soundSpeed, shearViscosity, bulkViscosity, thermalDiffusivity } = transport;
  expect([soundSpeed, shearViscosity, bulkViscosity, thermalDiffusivity].map(({ value }) => value)).toEqual(
    near([sound, nu, 0, 2 * nu]),
  );
  expect(thermalDiffusivity.formula).toMatch(/temperature/);
  expect(longWaves.modes.map(({ damping }) => damping)).toEqual(near([1.5 * nu, nu, 2 * nu, 1.5 * nu]));
});

test('a formula with no slope gives no coefficients and no warning, and a rate with none is remarked on', () => {
  const scheme = inState(d2q9('models: [two-phase]'), undefined, undefined, { scalars: { phi: 0.5 } });
  expect(at(scheme)).toMatchObject({
    transport: undefined,
    remarks: [expect.stringMatching(/not linear in the derivatives/)],
  });
  expect(instabilityWarning(scheme, OMEGA)).toBeUndefined();
  expect(at(d2q9('models: [kbc]'), { velocity: [0.1, 0.05] }).remarks).toEqual([
    expect.stringMatching(/not linear in the populations/),
  ]);
});

test.each([
  ['force: [0, -5e-3*rho]', 0.5, undefined],
  ['scalars: {A: {sources: {1: 0.1*A*(1 - A)}}}', 0, undefined],
  ['scalars: {A: {sources: {1: -3*A}}}', 0, /unstable at rho = 1, A = 0 with omega 1.6/],
  ['scalars: {A: {sources: {1: 0.6*laplacian(A)}}}', 1, /unstable at rho = 1, A = 1/],
])('%j grows, and before a run only a fault of the method is warned of', (text, A, warning) => {
  const scheme = inState(d2q9(text), undefined, undefined, text.startsWith('scalars') ? { scalars: { A } } : {});
  expect(worstWave(scheme, { omega: OMEGA }, { effort: 'quick' }).stable).toBe(false);
  expect(instabilityWarning(scheme, OMEGA)).toEqual(warning && expect.stringMatching(warning));
});

test.each([
  [() => at(example('mhd'), { scalars: { bx: 1 } }), /^scalars: mhd has no scalar "bx"; did you mean "Bx"/],
  [() => at(example('mhd'), { inputs: { a: 1 } }), /^inputs: mhd has no input "a"; it has none/],
  [() => at(example('mhd'), { temperature: 1 }), /^temperature: mhd does not conserve energy/],
  [() => at(example('pseudopotential'), { density: 1 }), /no finite value .* at rho = 1$/],
  [() => d2q9('state: {T: 1}'), /^state.T: expected rho, not "T"/],
  [() => d2q9('outputs: {ux: 1}'), /^outputs.ux: only a system/],
  [() => d2q9('conserves: [1, x, y, x^2 + y^2]\ncancels: strain'), /a second moment that is conserved/],
])('refuses %#', (action, message) => expect(action).toThrow(message));
