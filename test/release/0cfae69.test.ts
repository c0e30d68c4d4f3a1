// What the docs of release 0cfae69 offer. This file is a promise: it must pass unchanged in every later release.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, expectKeys, PACKAGE, project } from './user.ts';

const lacks = (program) => !process.env.CI && spawnSync(program, ['--version']).status !== 0;

const LIBRARY = `
import assert from 'node:assert/strict';
import * as all from 'momentforge';
import * as derive from 'momentforge/derive';
import { kernel as d3q15 } from 'momentforge/kernels/d3q15';
import { kernel as d3q27, nativeKernel } from 'momentforge/kernels/d3q27';
import * as runtime from 'momentforge/runtime';

const { analyze, auditPaper, builtinScheme, checkFormulas, createScheme, derivationOf, deriveKernel } = derive;
const { generate, parseScheme } = derive;
const { box, CheckError, createSimulation, cylinder, DivergenceError, InputError, sphere } = runtime;
const { readCase, readScheme, runCase } = all;
for (const name of [...Object.keys(derive), ...Object.keys(runtime)]) assert.ok(name in all, name);
assert.equal(typeof runtime.withMpi, 'function');
assert.equal(typeof nativeKernel.c, 'function');
assert.deepEqual([d3q15.velocities.length, d3q27.velocities.length], [15, 27]);

const line = createScheme({ velocities: [0, 1, -1] }, { forcing: 'maxwellian' });
assert.deepEqual(line.velocities, [[0], [1], [-1]]);
assert.equal(derivationOf(line).formulas.K2, '3*x^2 - 2');
assert.equal(parseScheme('{name: mine, velocities: [0, 1, -1]}', { collision: 'srt' }).name, 'mine-srt');
assert.equal(builtinScheme('d2q9', { attractor: 'maxwellian' }).name, 'd2q9-maxwellian');
for (const name of 'd1q3 d2q9 d2q25 d3q15 d3q15-symmetric d3q19 d3q27 d3q39'.split(' ')) {
  assert.equal(readScheme(name, {}).name, name);
}
const files = await generate([builtinScheme('d1q3')], { targets: ['c'], forms: ['fast', 'cascade'], departures: true });
assert.equal(files.size, 2);
assert.ok(analyze(line, { omega: 1.5, velocity: [0.1], wavevector: [1] }).stable);
assert.equal(auditPaper().length, 378);
assert.equal(checkFormulas('sigma_xx = 2*Fx*ux', builtinScheme('d2q9'))[0].status, 'match');
assert.throws(() => builtinScheme('d2q8'), InputError);

const kernel = deriveKernel(builtinScheme('d2q9'));
const own = { spans: (y) => (y < 2 ? [20, 22] : []), crossing: () => 0.5 };
const flow = {
  size: [24, 12],
  omega: [0, 0, 0, 1.2, 1.2, 1, 1, 1, 1],
  force: { varies: 'both', at: ([x], t) => [1e-7 * x, 1e-8 * t] },
  boundaries: {
    'x-': { type: 'inlet', velocity: { varies: 'space', at: ([, y]) => [1e-3 * y, 0] } },
    'x+': { type: 'outlet', density: 1 },
    'y-': { type: 'wall', velocity: { varies: 'time', at: (t) => [1e-4 * t, 0] } },
    'y+': { type: 'slip' },
  },
  solids: [
    sphere({ centre: [6, 6, 0.5], radius: 2 }),
    cylinder({ centre: [12, 6, 0.5], radius: 2, axis: [0, 0, 1], length: 4 }),
    box({ from: [16, 4, 0], to: [18, 8, 1] }),
    own,
  ],
  initial: { density: () => 1, velocity: new Float64Array(2 * 24 * 12) },
};
const simulation = await createSimulation(kernel, flow, { backend: 'wasm', precision: 'f32', threads: 1, depth: 1 });
await simulation.advance(10);
const { step, backend, precision, threads, size } = simulation;
assert.deepEqual([step, backend, precision, threads, size], [10, 'wasm', 'f32', 1, [24, 12]]);
assert.equal(simulation.kernel, kernel);
const part = { from: [0, 0], to: [2, 3] };
const spare = await simulation.fields(part);
assert.deepEqual([spare.density.length, spare.velocity.length], [6, 12]);
assert.equal((await simulation.fields(part, spare)).density, spare.density);
assert.equal((await simulation.populations(part)).length, 6 * 9);
assert.deepEqual((await simulation.solidForces()).map((force) => force.length), [2, 2, 2, 2]);
assert.deepEqual([[6, 6], [12, 6], [17, 5], [21, 0], [1, 1]].map(([x, y]) => simulation.isSolid(x, y, 0)), [true, true, true, true, false]);
await simulation.restore(3, ({ from, to }) => new Float32Array((to[0] - from[0]) * (to[1] - from[1]) * 9));
assert.equal(simulation.step, 3);
simulation.setOmega(1.99);
simulation.setForce(new Float32Array(2 * 24 * 12).fill(1));
const error = await simulation.advance(500).catch((thrown) => thrown);
assert.ok(error instanceof DivergenceError && error instanceof CheckError && error.step > 3 && error.cell.length === 2);
simulation.dispose();

const flowCase = await readCase('node_modules/momentforge/examples/channel.yaml', { steps: 10, output: {} });
const channel = await createSimulation(flowCase.kernel, flowCase.flow, { backend: 'ts' });
const result = await runCase(flowCase, channel, { resume: undefined, signal: new AbortController().signal, onProgress() {} });
assert.deepEqual([result.steps, result.stopped], [10, 'finished']);
channel.dispose();
console.log('done');`;

test('the library', () => {
  expect(project({ 'main.js': LIBRARY }).run(process.execPath, ['main.js'])).toBe('done\n');
});

test('the paths in the package', () => {
  const examples = 'cavity-re100 cavity-re1000 channel cylinder-2d1 cylinder-2d2 sphere-array taylor-green'.split(' ');
  const paths = [
    ...['CITATION.cff', 'docs/api.md', 'schemes/d3q27.yaml', 'paper/d3q27.yaml', 'dist/playground/index.html'],
    ...['schemas/case.schema.json', 'schemas/scheme.schema.json', 'examples/d3q15.formulas'],
    ...examples.map((name) => `examples/${name}.yaml`),
    ...['d3q15', 'd3q27'].flatMap((name) => ['ts', 'wgsl', 'c', 'f32.wasm'].map((end) => `generated/${name}.${end}`)),
  ];
  const { files, exports } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
  for (const path of paths) {
    expect(
      files.some((entry) => path.startsWith(entry.split('/')[0])),
      path,
    ).toBe(true);
    expect(existsSync(join(PACKAGE, path)), path).toBe(true);
  }
  expect(exports['./schemas/*.json']).toBe('./schemas/*.json');
});

const SCHEME = `{name: mine, velocities: [0, 1, -1], moments: [1, x, x^2], basis: [1, x, x^2], scale: {2: 2}, cs2: 1/3,
  collision: central, attractor: factorized, forcing: dealiased}`;

test('derive, collide and the keys of a scheme file', () => {
  const { command, json } = project({ 'mine.yaml': SCHEME });
  const derivation = json('derive mine.yaml --format json --attractor factorized-full --forcing dealiased-printed');
  expectKeys(derivation, 'velocities moments basis rates weights exactWeights isotropy matrix matching transforms');
  expectKeys(derivation, 'formulas.g2 formulas.K2 formulas.sigma_xx formulas.ms2 formulas.S2 operations');
  expect(command('derive d1q3 --format latex --collision raw --forcing none')).toContain('\\begin{document}');
  expect(command('derive d1q3 --format md --collision cumulant')).toMatch(/^# /);
  const input = '{"f": [0.5, 0.25, 0.25], "force": [0], "omega": [1, 1.2]}';
  const { f, rho, u } = json('collide d1q3 --collision trt --forcing guo --backend ts --precision f64', { input });
  expect([f[0], rho, u[0]]).toEqual([2 / 3, 1, 0].map((value) => expect.closeTo(value, 14)));
});

const GENERATED = `
import * as kernel from './out/d1q3.ts';
const [f, fields, rates] = [Float64Array.from(kernel.weights), [0, 0], [0, 0, 1.5]];
kernel.collide(f, [0.02], rates, fields);
kernel.collideShear(f, [0.02], 1.5, fields);
kernel.collideUnforced(f, rates, fields);
kernel.collideShearUnforced(f, 1.5, fields);
console.log(fields.map((value) => value.toFixed(3)).join(' '));`;

test('generate, and the TypeScript and WGSL that it writes', () => {
  const { command, cwd, read, run } = project({ 'main.ts': GENERATED });
  command('generate d1q3 --target ts,wgsl,wasm,c,kernel --out out');
  const endings = 'c compute.wgsl f32.wasm f32.wat f64.wasm f64.wat kernel.ts ts wgsl'.split(' ');
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual(endings.map((ending) => `d1q3.${ending}`));
  command('generate d1q3 --target c --out out --form cascade --departures --check', { status: 1 });
  for (const name of ['collide', 'collide_shear', 'collide_unforced', 'collide_shear_unforced']) {
    expect(read('out/d1q3.wgsl')).toContain(`fn d1q3_${name}(`);
    expect(read('out/d1q3.f32.wat')).toContain(`(export "${name}")`);
  }
  expect(run(join(PACKAGE, 'node_modules/.bin/tsx'), ['main.ts'])).toBe('1.000 0.040\n');
});

const SOLVER = `#include <stdio.h>
#include "d1q3.c"
int main(void) {
  static real cells[Q][100];
  real *f[Q], force[] = {0.02}, rates[] = {0, 0, 1.5}, momentum = 0;
  for (int i = 0; i < Q; i++) {
    f[i] = cells[i];
    for (int x = 0; x < 100; x++) f[i][x] = d1q3_weights[i];
  }
  d1q3_collide(f, f, 100, force, rates);
  d1q3_collide_shear(f, f, 100, force, 1.5);
  d1q3_collide_unforced(f, f, 100, rates);
  d1q3_collide_shear_unforced(f, f, 100, 1.5);
  for (int i = 0; i < Q; i++) momentum += f[i][99] * d1q3_velocities[i][0];
  printf("%.3f", momentum);
}`;

test.skipIf(lacks('cc'))('the C that generate writes', () => {
  const { command, run } = project({ 'solver.c': SOLVER });
  command('generate d1q3 --target c --out .');
  run('cc', ['-O1', '-fopenmp', 'solver.c', '-o', 'solver']);
  expect(run('./solver', [])).toBe('0.040');
});

test('analyze', () => {
  const { command, json, read } = project({ 'd1q4.yaml': '{velocities: [1, -1, 2, -2], cs2: 2}' });
  const analysis = json('analyze d2q9 --viscosity 0.1 --velocity 0.1,0 --wavevector pi,0 --json');
  expectKeys(analysis, 'scheme omega velocity spectralRadius wavevector stable');
  expectKeys(
    analysis.transport,
    'soundSpeed.formula bulkViscosity.value momentErrors.xxx.error momentErrors.xxx.cause',
  );
  expectKeys(analysis.transport, 'stressErrors.xx shearWaves.xy');
  expect(analysis.transport.shearViscosity.value).toBeCloseTo(0.1, 14);
  const tuned = json('analyze d1q4.yaml --omega 0,0,1.9,1 --speed-limit --tune --plot region.svg --json');
  expectKeys(tuned, 'speedLimit.speed speedLimit.direction tuned.omega tuned.speedLimit');
  expect(read('region.svg')).toContain('<svg');
  command('analyze d1q3 --omega 2', { status: 2 });
});

const FORMULAS = `# One of each kind of name and syntax
T3 = x*y; K1 = x
Krow1 = [1, 1, 0, 0, 1, -1, -2, 0, -2]
const double sigma_xy = Fx*uy \\
  + Fy·ux; // continued
rho = f[0] + f1 + f2 + f3 + f4 + f5 + f6 + f7 + f8
eta_xy = m_xy + sigma_xy /* raw */
sigma_xxy = 2.0f*Fx*ux*uy + Fy*ux**2
sigma_xx = 3*Fx*ux`;

test('verify, and formula files', () => {
  const { json } = project({ 'mine.formulas': FORMULAS });
  const { formulas } = json('verify mine.formulas --scheme d2q9 --attractor factorized-printed --json', { status: 1 });
  expect(formulas.map(({ status }) => status)).toEqual([...Array(7).fill('match'), 'mismatch']);
  expectKeys(formulas[7], 'id line status residual written differences corrected notes');
  const examples = json('verify node_modules/momentforge/examples/d3q15.formulas --scheme d3q15 --json');
  expect(examples.formulas.length).toBeGreaterThan(10);
});

const CASE = `
$schema: node_modules/momentforge/schemas/case.schema.json
scheme: d3q15
size: [24, 8, 8]
constants: {U: 0.5, D: 0.03}
units: {dx: 0.01, latticeSpeed: 0.05, density: 1000}
reference: {speed: U, length: D, area: D**2}
viscosity: 0.01
force: ["max(0, sin(pi*t))*step(x)", 0, 0]
boundaries:
  x-: {type: inlet, velocity: [U*y/(0.01*ny), 0, 0]}
  x+: {type: outlet, pressure: 0}
  y-: wall
  y+: {type: wall, velocity: [U, 0, 0]}
  z-: periodic
solids:
  - {name: ball, sphere: {centre: [0.05, 0.04, 0.04], radius: D/2}, surface: staircase}
  - cylinder: {centre: [0.1, 0.04, 0.04], radius: D/2, axis: y, length: 0.04}
  - {box: {from: [0.13, 0.02, 0.02], to: [0.15, 0.04, 0.04]}, wrap: false}
  - {stl: node_modules/momentforge/examples/sphere.stl, scale: 0.015, rotate: [0, 5, 0], translate: [0.18, 0.04, 0.04]}
initial: {velocity: [0, 0, 0], pressure: 0}
duration: 0.004
steady: {tolerance: 1e-9, every: 2}
output:
  every: 2
  fields: [pressure, vorticity, stress]
  csv: flow.csv
  vti: {file: flow.vti, every: 4}
  png: [{file: flow.png, field: ux, slice: {z: 0.04}, range: [-1, 1], zoom: 2}]
  probes: {file: probes.csv, every: 1, points: [[0.02, 0.04, 0.04]]}
  forces: forces.csv
  checkpoint: flow.ckpt`;

const PLAIN_CASE = `{scheme: d2q9, size: [8, 8], omega: 1.2, units: {dx: 1, dt: 1}, initial: {density: 1}, steps: 2, steady: 1e-9,
  boundaries: {x-: outlet, x+: {type: outlet, density: 1}, y-: slip, y+: slip}}`;

test('run, and case files', () => {
  const { cwd, json, read } = project({
    'case.yaml': CASE,
    'longer.yaml': CASE.replace('0.004', '0.006'),
    'plain.json': PLAIN_CASE,
  });
  const result = json('run case.yaml --backend ts --precision f64 --threads 1 --depth 1 --json');
  expectKeys(result, 'time mlups seconds threads ranks mass massChange maxSpeed omega reynolds mach change');
  expectKeys(result, 'solids[3].name solids[3].force solids[3].coefficients');
  expect(result).toMatchObject({ steps: 4, stopped: 'finished', backend: 'ts', precision: 'f64' });
  const columns = 'x,y,z,rho,ux,uy,uz,p,wx,wy,wz,sxx,syy,szz,sxy,syz,sxz\n';
  expect(read('flow_00000004.csv').startsWith(columns)).toBe(true);
  expect(read('probes.csv').startsWith(`step,time,probe,${columns}`)).toBe(true);
  expect(read('forces.csv')).toMatch(/^step,time,solid,fx,fy,fz,cx,cy,cz/);
  expect(read('flow.pvd')).toContain('flow_00000004.vti');
  for (const name of ['density', 'velocity', 'solid']) expect(read('flow_00000004.vti')).toContain(`Name="${name}"`);
  expect(existsSync(join(cwd, 'flow_00000004.png'))).toBe(true);
  expect(read('flow.ckpt')).toMatch(/^MFORGECK/);
  expect(json('run longer.yaml --backend ts --resume flow.ckpt --json').steps).toBe(6);
  expect(json('run plain.json --backend ts --collision srt --json').steps).toBe(2);
});

test('validate and bench', () => {
  const { command, json, read } = project();
  const studies =
    'exact channel convergence womersley duct shear-wave cavity cylinder vortex-street spheres taylor-green'.split(' ');
  const listed = command('validate --list --long');
  for (const study of studies) expect(listed).toMatch(new RegExp(`^${study} `, 'm'));
  const validation = json('validate exact --out report --backend ts --json');
  expectKeys(validation, 'passed studies[0].name studies[0].measurements');
  expect(read('report/report.html')).toContain('<html');
  const speed = json('bench --scheme d1q3 --size 64 --walls --backend ts --precision f32 --threads 1 --depth 1 --json');
  expectKeys(speed, 'scheme backend precision size walls threads depth mlups sweep fraction');
});

test('every command keeps its flags', () => {
  const scheme = '--collision --attractor --forcing';
  const backend = `${scheme} --backend --precision`;
  const threads = `${backend} --threads --depth --json`;
  const flags = {
    generate: scheme,
    derive: scheme,
    analyze: scheme,
    verify: scheme,
    collide: backend,
    run: `${threads} --mpi`,
    validate: threads,
    bench: threads,
  };
  const { command } = project();
  for (const [name, list] of Object.entries(flags)) {
    const help = command(`${name} --help`);
    for (const flag of list.split(' ')) expect(help).toContain(`  ${flag} `);
  }
});

test('playground', async () => {
  const server = spawn(process.execPath, [COMMAND, 'playground', '--port', '0']);
  onTestFinished(() => server.kill());
  const url = String(await once(server.stdout, 'data')).trim();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  for (const route of ['?scheme=d3q15#analysis', 'licences.txt']) expect((await fetch(url + route)).status).toBe(200);
});
