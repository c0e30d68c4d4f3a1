// What the docs gained between releases 0cfae69 and 3a2eab2. This file is a promise: it must pass unchanged in every
// later release. Interfaces and stored states are exact. A computed flow has room for better walls and scalars.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, expectKeys, PACKAGE, project } from './user.ts';

/** Release 3a2eab2 wrote the module, the checkpoints and the tables in here. Never write them again. */
const STORED = join(PACKAGE, 'test/fixtures/release-3a2eab2');

const lacks = (program) => !process.env.CI && spawnSync(program, ['--version']).status !== 0;

const PRELUDE = `
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
const near = (value, wanted, tolerance = 1e-12) =>
  assert.ok(Math.abs(value - wanted) <= tolerance, value + ' is not within ' + tolerance + ' of ' + wanted);`;

/**
 * Runs a user's program, in a project that has these files and a copy of the stored ones, and gives its default export.
 * Node itself imports it, past vitest, and into this process, so that the package is loaded only once.
 */
async function program(source, files = {}) {
  const user = project({ ...files, 'main.js': PRELUDE + source, 'load.cjs': "module.exports = import('./main.js');" });
  cpSync(STORED, user.cwd, { recursive: true });
  const home = process.cwd();
  try {
    process.chdir(user.cwd);
    return { ...user, exported: (await createRequire(import.meta.url)(join(user.cwd, 'load.cjs'))).default };
  } finally {
    process.chdir(home);
  }
}

function columnsOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(names.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
}

function distance(a, b) {
  expect(a.length).toBe(b.length);
  return Math.hypot(...a.map((value, i) => value - b[i]));
}

/** By the format that the docs give. */
function readCheckpoint(path) {
  const bytes = readFileSync(path);
  const start = 16 + bytes.readUInt32LE(12);
  const header = JSON.parse(bytes.subarray(16, start).toString());
  const Reals = header.precision === 'f32' ? Float32Array : Float64Array;
  return { ...header, populations: [...new Reals(new Uint8Array(bytes.subarray(start, -32)).buffer)] };
}

const D2Q9 = '0,0 1,0 -1,0 0,1 0,-1 1,1 -1,1 1,-1 -1,-1';
const D2Q5 = '0,0 1,0 -1,0 0,1 0,-1';
const D3Q7 = '0,0,0 1,0,0 -1,0,0 0,1,0 0,-1,0 0,0,1 0,0,-1';

const LIBRARY = `
import * as all from 'momentforge';
import { builtinScheme, checkFormulas, couple, deriveKernel, generate } from 'momentforge/derive';
import { compileAhead, copyFields, createSimulation, outside, sphere } from 'momentforge/runtime';
import * as threads from 'momentforge/runtime/threads';

for (const name of 'compileAhead copyFields couple identify outside questionsFor'.split(' ')) assert.ok(all[name], name);
for (const name of 'box CheckError copyFields createSimulation cylinder DivergenceError InputError outside sphere'.split(' ')) {
  assert.equal(typeof threads[name], 'function', name);
}
assert.deepEqual([typeof compileAhead, typeof copyFields], ['function', 'function']);

const d2q9 = builtinScheme('d2q9');
assert.equal(checkFormulas('sigma_xx = 2*gx*vx', d2q9, { names: { 'v*': 'u*', gx: 'Fx' } })[0].status, 'match');
const { kernel: overridden } = await all.readCase('node_modules/momentforge/examples/hill.yaml', {}, { collision: 'srt' });
assert.match(overridden.name, /srt/);

const coupled = couple(d2q9, {
  scalars: {
    T: { diffusivity: 0.1, offset: 293, source: 'q' },
    c: { diffusivity: 0.05, scheme: builtinScheme('d2q5'), source: '-k*c' },
  },
  force: [0, 'lift*(T - 293)'],
  viscosity: '0.1*(1 + swell*c)',
  inputs: ['q', 'lift', 'swell'],
  constants: { k: 0.01 },
});
assert.equal((await generate([coupled], { targets: ['python'] })).size, 1);
const kernel = deriveKernel(coupled);

const still = await createSimulation(
  kernel,
  { size: [4, 4], omega: 1, scalars: { T: { initial: 293 }, c: { initial: 1 } }, inputs: { q: 0.01 } },
  { backend: 'ts' },
);
await still.advance(100);
const { scalars } = await still.fields();
near(scalars.T[0], 294, 1e-9);
near(scalars.c[0], Math.exp(-1), 1e-4);
still.dispose();

const products = [{ component: 0, space: ([, y]) => 1e-7 * y, time: (t) => Math.cos(t) }];
const turning = { varies: 'space', at: ([x, y]) => [-0.002 * (y - 6), 0.002 * (x - 8)] };
const flow = {
  size: [24, 12],
  omega: { shear: 1.2, bulk: 1.1 },
  parameters: { omega_c: 1.4 },
  force: { varies: 'both', at: ([, y], t) => [1e-7 * y * Math.cos(t), 0], products },
  boundaries: {
    'x-': { type: 'inlet', velocity: [0.01, 0] },
    'x+': { type: 'outlet', density: { varies: 'time', at: (t) => 1 + 1e-6 * t } },
    'y-': { type: 'wall' },
    'y+': { type: 'wall' },
  },
  solids: [
    { ...sphere({ centre: [8, 6, 0.5], radius: 2.3 }), velocity: turning },
    { ...sphere({ centre: [16, 6, 0.5], radius: 2.3 }), staircase: true },
  ],
  scalars: {
    T: { initial: () => 293, boundaries: { 'x-': { value: 293 }, 'y-': { flux: 0.001 } }, solids: [{ value: 294 }] },
    c: { initial: new Float64Array(24 * 12), boundaries: { 'x-': { value: { varies: 'time', at: (t) => t / 20 } } } },
  },
  inputs: { q: 0, lift: { varies: 'space', at: ([x]) => 1e-7 * x }, swell: new Float64Array(24 * 12).fill(0.1) },
};
const simulation = await createSimulation(kernel, flow, { backend: 'ts' });
simulation.setParameters({ omega_T: 1.3 });
simulation.setOmega({ shear: 1.3 });
await simulation.advance(20);
const [part, cell] = await simulation.sample([{ from: [0, 0], to: [2, 3] }, { from: [4, 4], to: [5, 5] }], { stress: true });
assert.deepEqual([part.density, part.velocity, part.scalars.T, part.stress, cell.stress].map(({ length }) => length), [6, 12, 6, 18, 3]);
const { solids, faces } = await simulation.loads();
assert.deepEqual(solids.map(({ force }) => force.length), [2, 2]);
assert.ok(solids[0].torque < 0 && solids[0].fluxes.T > 0 && faces['x-'].fluxes.c > 0 && faces['x+'].flow < Infinity);
near(faces['x-'].flow, 0.12, 0.01);
near(faces['y-'].fluxes.T, 0.024, 0.002);
simulation.dispose();

const vessel = { size: [8, 8], omega: 1, solids: [outside(sphere({ centre: [4, 4, 0.5], radius: 3 }))] };
const inside = await createSimulation(deriveKernel(d2q9), vessel, { backend: 'ts' });
assert.deepEqual([inside.isSolid(0, 0, 0), inside.isSolid(4, 4, 0)], [true, false]);
inside.dispose();`;

test('the library', async () => {
  await program(LIBRARY);
});

const SIGNATURES = {
  d1q3: '4d3a033ca9bdf0d2',
  d2q5: '307eb6ad1ecce804',
  d2q9: '2bb7064e07672a33',
  d2q25: '60026c6f73af091c',
  d2q37: 'e2486ebf7d76d8bb',
  d3q7: '1af515c9c5fa2c45',
  d3q15: '964dc31f255cc9fb',
  'd3q15-symmetric': '1b642ad0c1e9d953',
  d3q19: 'f6a5cac31de57466',
  d3q27: 'd08b765bf01473c4',
  d3q39: 'b7722427f7eff6c7',
  'd2q9 smagorinsky': 'ed39841742544c91',
  'd2q9 power-law': '5fdc9b3ec10b4c2b',
  'd2q9 magic': '5f16fec53768de59',
  'd2q9 galilean': '3d6f827626807a1c',
  'd3q19 smagorinsky': 'cb5e498b22114b6f',
  'd3q19 power-law': '7829d7d0187ce141',
  'd3q19 magic': 'd7aec14ee42bca88',
  'd3q19 galilean': 'a9ef2f4db6f6461f',
};

const KERNELS = `
import { builtinScheme, couple, deriveKernel } from 'momentforge/derive';

const signatures = ${JSON.stringify(Object.keys(SIGNATURES))}.map((key) => {
  const [name, ...models] = key.split(' ');
  return [key, deriveKernel(builtinScheme(name, { models })).signature];
});
const [d2q9, d3q19, T] = [builtinScheme('d2q9'), builtinScheme('d3q19'), { diffusivity: 0.05 }];
const coupled = [
  couple(d2q9, { scalars: { T } }),
  couple(d2q9, {
    scalars: { T: { ...T, offset: 293, source: 'q - k*T*c' }, c: { diffusivity: 0.1, scheme: builtinScheme('d2q5') } },
    force: [0, 'k*(T - 293)'],
    viscosity: '0.1*exp(-c)',
    inputs: ['q'],
    constants: { k: 1e-4 },
  }),
  couple(d3q19, { scalars: { T } }),
].map((scheme) => deriveKernel(scheme));
export default {
  signatures: Object.fromEntries(signatures),
  coupled: coupled.map(({ signature, velocities }) => [signature, velocities.join(' ')]),
  d3q19: d3q19.velocities.join(' '),
};`;

test('the signatures that checkpoints hold, and the populations that couple gives', async () => {
  const { signatures, coupled, d3q19 } = (await program(KERNELS)).exported;
  expect(signatures).toEqual(SIGNATURES);
  expect(coupled).toEqual([
    ['4d35f43772e9ae00', `${D2Q9} ${D2Q5}`],
    ['56d1e98c2fd6c042', `${D2Q9} ${D2Q5} ${D2Q5}`],
    ['083ea01c86ff6122', `${d3q19} ${D3Q7}`],
  ]);
});

const OWN_SOLVER = `
import runpy
kernel = runpy.run_path("out/d2q9-t-fuel.py")
print(" ".join(",".join(map(str, velocity)) for velocity in kernel["velocities"]))
f = list(kernel["weights"][:9]) + [0.1] * 5 + [0.2] * 5
# The input follows the force, and the parameters follow the rate.
f = kernel["collide_shear"](f, [0.02, 0, 0.1], 1.25, [1.3, 1.5])
momentum = sum(value * velocity[0] for value, velocity in zip(f[:9], kernel["velocities"]))
print(len(f), *("%.2f" % value for value in (sum(f[:9]), momentum, sum(f[9:14]), sum(f[14:]))))`;

test.skipIf(lacks('python3'))('the populations, inputs and parameters of the kernel of a case', () => {
  const { command, run } = project({
    'case.yaml': readFileSync(join(STORED, 'heated/case.yaml')),
    'own.py': OWN_SOLVER,
  });
  command('generate case.yaml --target python --out out');
  expect(run('python3', ['own.py'])).toBe(`${D2Q9} ${D2Q5} ${D2Q5}\n19 1.00 0.02 0.61 0.99\n`);
});

const STORED_KERNEL = `
import { compileAhead, copyFields, createSimulation, sphere } from 'momentforge/runtime';
import { kernel, nativeKernel } from './kernel.js';

async function after(steps, flow, options) {
  const simulation = await createSimulation(options.backend === 'c' ? nativeKernel : kernel, flow, options);
  await simulation.advance(steps);
  const [{ density, velocity, scalars }, loads] = [await simulation.fields(), await simulation.loads()];
  simulation.dispose();
  return { values: [...density, ...velocity, ...scalars.T], velocity, T: scalars.T, loads };
}

const wave = (x) => Math.sin((Math.PI * x) / 4);
const periodic = {
  size: [8, 8],
  omega: 1.25,
  initial: { velocity: ([, y]) => [0.05 * wave(y), 0] },
  scalars: { T: { initial: ([x]) => 1 + wave(x) } },
};
const turning = { varies: 'space', at: ([x, y]) => [-0.004 * (y - 6), 0.004 * (x - 8)] };
const channel = {
  size: [20, 12],
  omega: 1.25,
  boundaries: {
    'x-': { type: 'inlet', velocity: [0.02, 0] },
    'x+': { type: 'outlet' },
    'y-': { type: 'wall' },
    'y+': { type: 'wall', velocity: [0.02, 0] },
  },
  solids: [{ ...sphere({ centre: [8, 6, 0.5], radius: 2.7 }), velocity: turning }],
  initial: { velocity: [0.02, 0] },
  scalars: { T: { boundaries: { 'x-': { value: 1 } }, solids: [{ value: 0.5 }] } },
};

async function check(options) {
  const tolerance = options.backend === 'webgpu' ? 2e-5 : 1e-11;
  // With no boundary, the module alone decides the result.
  const plain = await after(10, periodic, options);
  near(plain.velocity[2 * 9], 0.023969006177884594, tolerance);
  near(plain.velocity[2 * 9 + 1], 0.0015367713900069264, tolerance);
  near(plain.T[9], 1.5679756340283897, tolerance);

  const [{ values, velocity, T, loads }, reference] = [await after(60, channel, options), await after(60, channel, { backend: 'ts' })];
  for (const [i, value] of values.entries()) near(value, reference.values[i], tolerance);
  const [{ force, torque }] = loads.solids;
  const results = [velocity[2 * (8 + 20 * 1)], T[2 + 20 * 6], force[0], torque, loads.faces['x-'].flow];
  for (const [i, wanted] of [0.0355, 0.524, 0.148, -0.0553, 0.24].entries()) near(results[i], wanted, 0.1 * Math.abs(wanted));
}`;

/** Node reads no TypeScript, so this takes the types out as a user's bundler would. */
function withStoredKernel(source) {
  const { code } = transformSync(readFileSync(join(STORED, 'kernel/d2q9-t.kernel.ts'), 'utf8'), { loader: 'ts' });
  const { run } = project({ 'kernel.js': code, 'main.js': PRELUDE + STORED_KERNEL + source });
  return run(process.execPath, ['main.js']);
}

test('a stored kernel module runs on ts and wasm', () => {
  withStoredKernel(`
await check({ backend: 'ts' });
await check({ backend: 'wasm' });
// Only nativeKernel has the source for c.
const reasons = {};
await after(1, periodic, { onPassOver: (backend, reason) => Object.assign(reasons, { [backend]: reason }) });
assert.equal(typeof reasons.c, 'string');`);
});

test.skipIf(lacks('cc'))('a stored kernel module runs on c', () => {
  withStoredKernel(`
const options = { backend: 'c', threads: 1 };
await compileAhead(nativeKernel, channel, options);
await check(options);`);
});

const ON_DEVICE = `
const gpu = { backend: 'webgpu' };
const first = await createSimulation(kernel, periodic, gpu).catch(async (error) => {
  // The adapter is missing only if a kernel of today fails too.
  const { builtinScheme, deriveKernel } = await import('momentforge/derive');
  const today = createSimulation(deriveKernel(builtinScheme('d1q3')), { size: [4], omega: 1 }, gpu);
  if (process.env.CI || (await today.catch(() => {}))) throw error;
  console.log('no adapter');
  process.exit();
});
const { device } = first;
await check({ ...gpu, device });

const [MAP_READ, COPY_SRC, COPY_DST, STORAGE, STORAGE_BINDING] = [0x1, 0x4, 0x8, 0x80, 0x8];
await copyFields(first, device.createTexture({ size: [8, 8], format: 'rgba16float', usage: STORAGE_BINDING }));
const channels = ['ux', 'uy', 'uz', 'density', 'solid', 'T'];
const size = 4 * 64 * channels.length;
const [target, staging] = [STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) => device.createBuffer({ size, usage }));
await copyFields(first, target, channels);
const encoder = device.createCommandEncoder();
encoder.copyBufferToBuffer(target, 0, staging, 0, size);
device.queue.submit([encoder.finish()]);
await staging.mapAsync(MAP_READ);
const copied = new Float32Array(staging.getMappedRange());
for (const [i, wanted] of [0.05 * wave(0.5), 0, 0, 1, 0, 1 + wave(1.5)].entries()) near(copied[6 + i], wanted, 1e-5);
first.dispose();`;

test('a stored kernel module runs on webgpu, on a device that it is given, and copyFields', ({ skip }) => {
  skip(withStoredKernel(ON_DEVICE) === 'no adapter\n');
});

/** For each case: the flow's populations, the columns that are followed, and by what share of their change they may be off. */
const CHECKPOINTS = {
  heated: [9, 'ux uy T fuel', 0.1],
  duct: [19, 'ux dye', 0.2],
  stirred: [9, 'ux uy', 0.4],
  'power-law': [9, 'ux uy', 0.05],
  smagorinsky: [9, 'ux uy', 0.05],
};

const RESUME = `
import { createSimulation, readCase, runCase } from 'momentforge';

for (const name of ${JSON.stringify(Object.keys(CHECKPOINTS))}) {
  for (const steps of [21, 40]) {
    const output = { csv: 'new-' + steps + '.csv', checkpoint: 'new-' + steps + '.ckpt' };
    const flowCase = await readCase(name + '/case.yaml', { steps, output });
    const options = { backend: 'ts', precision: name === 'duct' ? 'f32' : 'f64' };
    const simulation = await createSimulation(flowCase.kernel, flowCase.flow, options);
    await runCase(flowCase, simulation, { resume: name + '/step-21.ckpt' });
    assert.equal(simulation.step, steps);
    simulation.dispose();
  }
}`;

test('stored checkpoints open whole, and their runs go on', async () => {
  const { cwd, read } = await program(RESUME);
  for (const [name, [own, followed, share]] of Object.entries(CHECKPOINTS)) {
    const [stored, opened] = ['step', 'new'].map((stem) => readCheckpoint(join(cwd, name, `${stem}-21.ckpt`)));
    expect(opened).toMatchObject({ step: 21, size: stored.size, precision: stored.precision });
    expect(opened.level ?? 0).toBeCloseTo(stored.level ?? 0, 12);
    // A release may move a scalar to other velocities as it opens it. The table then shows that it is all there.
    const kept = String(opened.velocities) === String(stored.velocities) ? Infinity : own;
    const keptOf = ({ populations, velocities }) => populations.filter((_, i) => i % velocities.length < kept);
    expect(distance(keptOf(opened), keptOf(stored)), name).toBe(0);

    const [before, after, now, later] = ['step-21', 'step-40', 'new-21', 'new-40'].map((stem) =>
      columnsOf(read(`${name}/${stem}.csv`)),
    );
    const rounding = stored.precision === 'f32' ? 1e-5 : 1e-12;
    for (const [column, values] of Object.entries(before)) {
      expect(distance(now[column], values), `${name} ${column}`).toBeLessThan(rounding * (1 + Math.hypot(...values)));
    }
    for (const column of followed.split(' ')) {
      const change = distance(before[column], after[column]);
      expect(distance(later[column], after[column]), `${name} ${column}`).toBeLessThan(share * change);
    }
  }
  expectKeys(readCheckpoint(join(cwd, 'duct/new-40.ckpt')), 'level case.parameters case.scalars case.solids');
});

const LATTICE = `velocities: [[${D2Q9.replaceAll(' ', '], [')}]]`;

const SCHEMES = {
  'water.yaml': `${LATTICE}
parameters: {g: 0.5}
let: {p: g*rho^2/2}
attractors: {x^2 + y^2: 2*p}
rates: {bulk: omega, order3: 8*(2 - omega)/(8 - omega), x^2*y^2: 1.1}`,
  'names.yaml': `${LATTICE}
models: [damper.yaml]
parameters: {strength: 5}
let:
  small: 1e-3*(abs(m_xy) + sqrt(k_xy^2) + min(c_xy, 1) + max(neq_xy, 0) + pow(ux + uy, 2) + exp(Fx + Fy) + log(rho))
attractors: {x^2*y^2: kpost_xx*kpost_yy/inertia}
rates: {shear: omega, even: rate_shear, odd: 1 + small*cs2/dimensions}`,
  'damper.yaml': `
parameters: {strength: 10}
let: {squeeze: abs(neq_xx + neq_yy + neq_zz)/inertia}
rates: {bulk: rate_bulk/(1 + strength*squeeze)}
attractors: {x^2*y^2*z^2: rho/27}
attractor: maxwellian
forcing: maxwellian`,
  'linear.yaml': `equilibrium: w*rho*(1 + 3*(x*ux + y*uy + z*uz))`,
  'corrected.yaml': 'cancels: strain',
  'bgk.yaml': `${LATTICE}\ncollision: srt\ncompressible: false\nequilibrium: w*(rho + 3*(x*ux + y*uy))`,
  'stretched.yaml': `${LATTICE}\nspacing: [1, 1/2]`,
  'heat.yaml': '{velocities: [0, 1, -1], conserves: mass, rates: {diffusion: omega, order2: 1.2}}',
  'wide.yaml': '{velocities: [0, 1, -1, 3, -3], conserves: momentum, cs2: 1 - sqrt(2/5)}',
};

const DERIVE = `
import { analyze, builtinScheme, createScheme, derivationOf, readScheme } from 'momentforge';

const names = 'water names bgk stretched heat wide'.split(' ');
export default {
  ...Object.fromEntries(names.map((name) => [name, derivationOf(readScheme(name + '.yaml'))])),
  linear: derivationOf(readScheme('d2q9', { models: ['linear.yaml'] })),
  corrected: derivationOf(readScheme('d2q9', { models: ['corrected.yaml'] })),
  powerLaw: derivationOf(builtinScheme('d1q3', { models: ['power-law', 'smagorinsky'] })),
  unfit: derivationOf(createScheme({ velocities: [0, 1, -1, 3, -3] })),
  trt: analyze(builtinScheme('d3q19', { collision: 'trt' }), { omega: 1.6, wavevector: [1, 0, 0] }).transport,
  scalar: analyze(builtinScheme('d2q5'), { omega: 1.6, wavevector: [1, 0] }).transport,
};`;

test('the keys of scheme and model files, and the JSON of derive and analyze', async () => {
  const { exported, json } = await program(DERIVE, SCHEMES);
  const { water, names, stretched, wide, corrected, powerLaw, unfit, trt, scalar } = exported;
  expect([water.parameters, names.parameters]).toMatchObject([{ g: 0.5 }, { strength: 5 }]);
  expect(powerLaw.parameters).toMatchObject({ n: 0.7, nu_min: 1e-4, nu_max: 10, Cs: 0.1 });
  expect([water.rateFormulas.length, corrected.corrections.length]).toEqual([9, 9]);
  expect(stretched).toMatchObject({ spacing: ['1', '1/2'], cs2: '1/8' });
  expect([wide.isotropy, unfit.mostIsotropic.isotropy]).toEqual([7, 7]);
  expect(scalar.diffusivity.value).toBeCloseTo(1 / 24, 14);
  const errors = { hyperviscosity: 1 / 512, diagonalHyperviscosity: -1 / 4608, spaceDiagonalHyperviscosity: 1 / 512 };
  for (const [name, value] of Object.entries({ ...errors, wallSlip: -1 / 12 })) {
    expectKeys(trt[name], 'formula cancelledBy.odd');
    expect(trt[name].value).toBeCloseTo(value, 12);
  }

  const flags = '--omega shear=1.6,bulk=1.2 --parameter g=0.125 --density 2 --wavevector 1,0 --model smagorinsky';
  expect(json(`analyze water.yaml ${flags} --parameter Cs=0.2 --json`).transport.soundSpeed.value).toBeCloseTo(0.5, 12);
});

test('collide takes parameters, rates by name, and the velocity of a scalar', () => {
  const { json } = project({ 'model.yaml': '{parameters: {a: 1.5}, rates: {order2: a}}' });
  const input = '{"f": [1, 0, 0, 0, 0], "u": [0.1, 0], "omega": {"diffusion": 1}, "parameters": {"a": 1}}';
  const { f } = json('collide d2q5 --model model.yaml --backend ts', { input });
  expect([f[0], f[1] - f[2]]).toEqual([1 / 3 - 0.01, 0.1].map((value) => expect.closeTo(value, 12)));
});

const CALLER = `#include <cstdio>
#include "out/d1q3.cuh"
int main() {
  double f[3], u[] = {0.1}, force[] = {0.02}, rates[] = {0, 0, 1.5};
  d1q3_equilibrium(f, 1.0, u);
  d1q3_collide(f, force, rates);
  d1q3_collide_shear(f, force, 1.5);
  d1q3_collide_unforced(f, rates);
  d1q3_collide_shear_unforced(f, 1.5);
  std::printf("%.3f %d %d", f[1] - f[2], d1q3_velocities[2][0], d1q3_opposites[1]);
}`;

test('the new targets of generate, and --only', () => {
  const { command, cwd, read, run } = project({ 'main.cpp': CALLER });
  command('generate d1q3 --target cuda,opencl,glsl,python,fortran,c --out out');
  const names = 'collide collide_shear collide_unforced collide_shear_unforced equilibrium'.split(' ');
  for (const name of [...names, 'velocities', 'weights', 'opposites']) {
    for (const ending of ['cuh', 'cl', 'glsl', 'c']) expect(read(`out/d1q3.${ending}`)).toContain(`d1q3_${name}`);
    for (const ending of ['py', 'f90']) expect(read(`out/d1q3.${ending}`)).toMatch(new RegExp(`\\b${name}\\b`));
  }
  expect(read('out/d1q3.f90')).toContain('module d1q3_kernel');
  for (const name of ['mf_real', 'd1q3_q', 'd1q3_d']) expect(read('out/d1q3.c')).toMatch(new RegExp(`\\b${name}\\b`));
  if (!lacks('c++')) {
    run('c++', ['main.cpp', '-o', 'main']);
    expect(run('./main', [])).toBe('0.140 -1 2');
  }

  command('generate d1q3 --model smagorinsky --target python --only collide_shear --out one');
  const [file] = readdirSync(join(cwd, 'one'));
  expect(read(`one/${file}`).match(/^def (collide|equilibrium)\w*/gm)).toEqual(['def collide_shear']);
});

/** The BGK collision of D1Q3 at the rate 1.6. Its force is right if `share` is 1. */
const HARNESS = `
import { readFileSync } from 'node:fs';

export const answer = (cells, share) =>
  cells.trim().split('\\n').map((line) => {
    const [f0, f1, f2, F] = line.split(' ').map(Number);
    const rho = f0 + f1 + f2;
    const u = (f1 - f2 + F / 2) / rho;
    const equilibrium = [2 / 3 - u * u, 1 / 6 + (u + u * u) / 2, 1 / 6 - (u - u * u) / 2];
    const source = [-2 * u, u + 1 / 2, u - 1 / 2];
    return [f0, f1, f2].map((f, i) => f + 1.6 * (rho * equilibrium[i] - f) + share * 0.2 * F * source[i]).join(' ');
  }).join('\\n');
if (process.argv[2]) console.log(answer(readFileSync(0, 'utf8'), Number(process.argv[2])));`;

const IDENTIFY = `
import { writeFileSync } from 'node:fs';
import { builtinScheme, identify, questionsFor } from 'momentforge/derive';
import { answer } from './harness.js';

const scheme = builtinScheme('d1q3');
writeFileSync('wrong.txt', answer(questionsFor(scheme), 5));
export default [questionsFor(scheme), identify(scheme, answer(questionsFor(scheme), 1)).verdict];`;

test('identify', async () => {
  const { command, json, exported, read, run } = await program(IDENTIFY, { 'harness.js': HARNESS });
  command('identify d1q3 --ask cells.txt');
  expect(exported).toEqual([read('cells.txt'), 'match']);

  const flags = ['--command', `"${process.execPath}" harness.js 1`, '--timeout', '100', '--out', 'mine.yaml', '--json'];
  const right = JSON.parse(run(process.execPath, [COMMAND, 'identify', 'd1q3', ...flags]));
  expectKeys(
    right,
    'scheme.velocities warnings frame equilibrium force rates.shear transport.viscosity noise residuals',
  );
  expect(right).toMatchObject({ verdict: 'match', findings: [], conserves: ['mass', 'momentum'], departures: false });
  expect(right.omega).toBeCloseTo(1.6, 9);
  expect(read('mine.yaml')).toContain('velocities');

  const wrong = json('identify d1q3 --answers wrong.txt --json', { status: 1 });
  expect(wrong).toMatchObject({ verdict: 'mismatch' });
  expect(wrong.findings[0].moment).toBe('x');
  expectKeys(wrong.findings[0], 'residual term errata notes');
});

const PASTED = `// names: k*=g*, pxy=eta_xy, n1o2=1/2
void collide(Cell *p, int i) {
  real unused;
  Fx = 1e-5;
  rho = density[i];
  const dreal uv = KS.vx * KS.vy, work = gx * u[1] + force.y * u(1);
  const dreal k3 = (dreal) 0.25 * (cell.rho * uv - pxy + n1o2 * work);
  sigma_xx = static_cast<T>(2) * F[0] * u.x;
  ! A comment of Fortran
  sigma_xyy = Fx * pow(uy, 2);
  sigma_xyy += T(4) * 0.5_wp * Fy * ux * uy;
  m_xy = p->f[5] - f(6) - f[7] + f8;
  f[0] += g0 - 4 * g5 + 4 * g8 + S0;
}`;

test('verify takes formulas as they stand in a solver', () => {
  const { json } = project({ 'pasted.cpp': PASTED, 'model.yaml': 'rates: {bulk: 1.2}' });
  const { formulas } = json('verify pasted.cpp --scheme d2q9 --name v*=u* --name gx=Fx --model model.yaml --json');
  const ids = 'g3 sigma_xx sigma_xyy m_xy post0'.split(' ');
  expect(formulas).toMatchObject(ids.map((id) => ({ id, status: 'match' })));
  expectKeys(formulas[0], 'rate');
});

const CASE = `
scheme: d2q9
models: [smagorinsky]
parameters: {Cs: 0.15}
size: [24, 12]
omega: {shear: 1.2, bulk: 1.1}
reference: {speed: 0.02, length: 4}
boundaries:
  x-: {type: inlet, velocity: [0.02, 0]}
  x+: {type: outlet, pressure: 1e-6*t}
  y-: wall
  y+: wall
solids:
  - name: roller
    sphere: {centre: [8, 6], radius: 2.3}
    centre: [8, 6]
    velocity: [-0.004*(y - 6), 0.004*(x - 8)]
scalars:
  T:
    diffusivity: 0.1
    scheme: d2q5
    offset: 293
    initial: 293
    source: 1e-4*sin(x - t)
    boundaries: {x-: {value: 293}, y-: {flux: 0.001}, roller: {value: 294}}
force: [0, 1e-5*(T - 293)]
steps: 20
output:
  csv: flow.csv
  vti: flow.vti
  png: {file: flow.png, field: T}
  probes: {file: probes.csv, points: [[4, 4]]}
  forces: forces.csv`;

test('run, and the keys of scalars and of surfaces that move', () => {
  const { cwd, json, read } = project({ 'case.yaml': CASE });
  const result = json('run case.yaml --model galilean --backend ts --json');
  expectKeys(
    result,
    'meanVelocity[1] flowRates.x+ scalars.T.min scalars.T.max scalars.T.total fluxes.T.x- fluxes.T.x+',
  );
  const [{ name, torque, fluxes }] = result.solids;
  expect([name, torque < 0, fluxes.T > 0, result.fluxes.T.roller]).toEqual(['roller', true, true, fluxes.T]);
  expect(result.porosity).toBeCloseTo(1 - 16 / 288, 12);
  expect(result.flowRates['x-']).toBeCloseTo(0.24, 1);
  expect(result.fluxes.T['y-']).toBeCloseTo(0.024, 2);
  expect(read('flow.csv')).toMatch(/^x,y,rho,ux,uy,T\b/);
  expect(read('probes.csv')).toMatch(/^step,time,probe,x,y,rho,ux,uy,T\b/);
  expect(read('forces.csv')).toMatch(/^step,time,solid,fx,fy,cx,cy,tz,flux_T\b/);
  expect(read('flow.vti')).toContain('Name="T"');
  expect(existsSync(join(cwd, 'flow.png'))).toBe(true);
});

const SHEET = `solid
facet normal 1 0 0
outer loop
vertex 2 -9 -9
vertex 2 30 -9
vertex 2 -9 30
endloop
endfacet
endsolid`;

const GEOMETRY = `
import { createSimulation, readCase, runCase } from 'momentforge';

async function run(changes) {
  const flowCase = await readCase('case.yaml', changes);
  const simulation = await createSimulation(flowCase.kernel, flowCase.flow, { backend: 'ts' });
  const result = await runCase(flowCase, simulation);
  const [nx, ny] = simulation.size;
  const cells = Array.from({ length: nx * ny }, (_, i) => (simulation.isSolid(i % nx, Math.floor(i / nx), 0) ? '#' : '.'));
  simulation.dispose();
  return { ...result, cells: cells.join('') };
}
const cellsOf = async (solid) => (await run({ solids: [solid] })).cells;

for (const image of ['grey.npy', 'grey.png', 'grey.tif', 'grey.raw']) {
  assert.equal(await cellsOf({ image: 'images/' + image }), '.###.....#..', image);
}
assert.equal(await cellsOf({ image: 'images/grey.raw', threshold: 128 }), '..##........');
assert.equal(await cellsOf({ image: 'images/grey.raw', label: 1 }), '.#..........');
assert.equal(await cellsOf({ image: 'images/grey.raw', label: [2, 200] }), '..#......#..');
assert.equal(await cellsOf({ image: 'images/wide.raw', size: [4, 3], endian: 'big', label: 200 }), '..#.........');
assert.equal(await cellsOf({ box: { from: [1, 1], to: [3, 2] }, fluid: 'inside' }), '#####..#####');

const driven = { force: [1e-5, 0], steps: 200 };
const sail = await run({ ...driven, solids: [{ stl: 'sheet.stl', sheet: true }] });
assert.equal(sail.porosity, 1);
near(sail.meanVelocity[0], 0, 1e-4);

// Between walls that are 3 apart, the mean of the parabola at the centres of the cells is 3²/12 + 1/24.
const walls = { 'y-': 'wall', 'y+': 'wall' };
const slit = await run({ ...driven, models: ['magic'], size: [4, 4], solids: [{ box: { from: [-1, 3], to: [5, 4] } }] });
near(slit.permeability, (3 / 4) * (9 / 12 + 1 / 24), 0.06);
assert.equal((await run({ scheme: 'd2q25', size: [8, 8], boundaries: walls })).steps, 1);
assert.equal((await run({ omega: undefined, viscosity: '0.1*(1 + x/nx)' })).steps, 1);
await run({ scheme: 'stretched.yaml', output: { csv: 'stretched.csv' } });
assert.match(readFileSync('stretched.csv', 'utf8'), /^0.5,0.25,/m);`;

test('images, sheets, vessels, permeability, and cases on other lattices', async () => {
  await program(GEOMETRY, {
    'case.yaml': '{scheme: d2q9, size: [4, 3], omega: 1, steps: 1}',
    'sheet.stl': SHEET,
    'stretched.yaml': SCHEMES['stretched.yaml'],
  });
});

test('the paths in the package', () => {
  const cases = 'annulus cylinder-array heated-cavity hill pipe rayleigh-benard rock taylor-couette'.split(' ');
  const schemes = 'cumulant-fourth-order regularised shallow-water textbook-mrt'.split(' ');
  const paths = [
    ...cases.map((name) => `examples/${name}.yaml`),
    ...schemes.map((name) => `examples/schemes/${name}.yaml`),
    ...['d2q5', 'd2q37', 'd3q7'].map((name) => `schemes/${name}.yaml`),
    ...['galilean', 'magic', 'power-law', 'smagorinsky'].map((name) => `schemes/models/${name}.yaml`),
  ];
  for (const path of paths) expect(existsSync(join(PACKAGE, path)), path).toBe(true);
});

test('the new studies and scenes, and --model in the other commands', () => {
  const { command, json } = project();
  const studies = `smagorinsky power-law magic shallow-water galilean stretched stretched-duct wide-channel tuning
    cylinder-array pipe taylor-couette hill annulus heated-cavity hot-cavity rayleigh-benard single-precision`;
  const listed = command('validate --list --long --model galilean');
  for (const study of studies.split(/\s+/)) expect(listed).toMatch(new RegExp(`^${study} `, 'm'));
  // To time a scene takes many seconds, whatever its size.
  const help = command('bench --help');
  for (const flag of ['--scene', '--model']) expect(help).toContain(`  ${flag} `);
  for (const scene of 'pack curved-pack pipe scalar wave inlet'.split(' ')) expect(help).toContain(`"${scene}"`);
  expect(json('derive d1q3 --model magic --model smagorinsky --format json').parameters.Cs).toBe(0.1);
});

test('the playground is isolated, for threads', async () => {
  const server = spawn(process.execPath, [COMMAND, 'playground', '--port', '0']);
  onTestFinished(() => server.kill());
  const { headers } = await fetch(String(await once(server.stdout, 'data')).trim());
  expect(headers.get('cross-origin-opener-policy')).toBe('same-origin');
  expect(headers.get('cross-origin-embedder-policy')).toBe('require-corp');
});
