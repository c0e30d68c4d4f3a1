import { createHash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { binaryStl } from '../../../../examples/sphere.ts';
import { largestDifference, TARGETS } from '../../../support/backends.ts';
import { cuboid } from '../geometry/meshes.ts';
import { cellsOf, readCsv, run, scratch, worst } from '../support.ts';

/** It has every kind of boundary, and a force and an inlet that depend on the time. */
const flow = {
  scheme: 'd3q27',
  size: [11, 7, 5],
  omega: 1.7,
  force: ['1e-4*sin(t/3 + y)', 0, 1e-5],
  boundaries: {
    'x-': { type: 'inlet', velocity: ['0.03*sin(pi*y/ny)*(1 + t/20)', 0, 0] },
    'x+': 'outlet',
    'y-': { type: 'wall', velocity: [0, 0, 0.02] },
    'y+': 'slip',
  },
  solids: [{ sphere: { centre: [5.2, 3.4, 0.7], radius: 1.9 } }],
  initial: { velocity: [0.01, 0, 0] },
};

const saved = async (options = {}, document = flow) =>
  (await run({ ...document, steps: 7, output: { checkpoint: 'c' } }, options)).folder;

const values = (cells) => cells.flatMap(Object.values);

/** With the checksum that fits its content. */
function sealed(bytes) {
  const content = bytes.subarray(0, -32);
  return Buffer.concat([content, createHash('sha256').update(content).digest()]);
}

for (const { name, options, tolerance, skip } of TARGETS) {
  test.skipIf(skip)(`on ${name}, 7 steps and then 6 equal 13 bit for bit, and ts can take over`, async () => {
    const folder = await saved({ ...options, threads: 1 });
    const whole = { ...flow, steps: 13 };
    expect(await cellsOf(whole, { ...options, threads: 2, folder, resume: 'c' })).toEqual(
      await cellsOf(whole, options),
    );
    const [handedOver, straight] = [await cellsOf(whole, { folder, resume: 'c' }), await cellsOf(whole)];
    expect(largestDifference(values(handedOver), values(straight))).toBeLessThan(tolerance);
  });
}

test.each([
  ['goes on as it would have', 'checkpoint-v1-open', 13, []],
  ['with pressures counted from 0 opens whole', 'checkpoint-v1', 7, ['pressure']],
])('a checkpoint of format version 1 %s', async (_, fixture, steps, fields) => {
  const folder = scratch();
  cpSync(`test/fixtures/${fixture}`, folder, { recursive: true });
  const text = readFileSync(join(folder, 'case.yaml'), 'utf8').replace('steps: 13', `steps: ${steps}`);
  const { csv } = await run(`${text}output: { csv: end.csv, fields: [${fields}] }`, { folder, resume: 'step-7.ckpt' });
  const [found, expected] = [csv('end.csv'), readCsv(join(folder, `step-${steps}.csv`))];
  // The density is that of the new level, and so the half step of the force is divided by another one.
  const kept = (cells) => values(cells.map(({ rho, ...others }) => (fields.length > 0 ? others : { rho, ...others })));
  expect(largestDifference(kept(found), kept(expected))).toBeLessThan(fields.length > 0 ? 1e-7 : 1e-11);
});

test('a checkpoint can be read from its description in the manual', async () => {
  const { file, csv } = await run({ ...flow, solids: [], steps: 3, output: { checkpoint: 'c', csv: 'a.csv' } });
  const bytes = readFileSync(file('c'));
  const start = 16 + bytes.readUInt32LE(12);
  const { step, size, weights, precision } = JSON.parse(bytes.toString('utf8', 16, start));
  expect([bytes.toString('latin1', 0, 8), bytes.readUInt32LE(8), start % 64]).toEqual(['MFORGECK', 1, 0]);
  expect([step, size, precision]).toEqual([3, flow.size, 'f64']);
  const densityOf = (cell) =>
    weights.reduce((sum, w, i) => sum + w + bytes.readDoubleLE(start + 8 * (27 * cell + i)), 0);
  expect(worst([...csv('a.csv').entries()], ([cell, { rho }]) => rho - densityOf(cell))).toBeLessThan(1e-14);
  expect(sealed(bytes).equals(bytes)).toBe(true);
});

test('a constant may change if the flow does not use it, and a run of no steps reports no force', async () => {
  const named = (U, T) => ({ ...flow, constants: { U, T }, initial: { velocity: ['U', 0, 0] }, duration: 'T' });
  const { folder } = await run({ ...named(0.01, 2), output: { checkpoint: 'c' } });
  const resume = (...constants) => run(named(...constants), { folder, resume: 'c' });
  await expect(resume(0.01, 3)).resolves.toMatchObject({ steps: 3, solids: [{ name: 'sphere 0' }] });
  await expect(resume(0.01, 2)).resolves.toMatchObject({ steps: 2, solids: [] });
  await expect(resume(0.02, 3)).rejects.toThrow('differs in initial;');
});

describe('a checkpoint is refused', () => {
  const flip = (at) => (bytes) => bytes.with(at, bytes.at(at) ^ 2);

  test.each([
    ['with a flipped bit in its header', flip(30), /damaged/],
    ['with a flipped bit in its data', flip(-1000), /damaged/],
    ['with a flipped bit in its checksum', flip(-1), /damaged/],
    ['when cut short', (bytes) => bytes.subarray(0, -8), /cut short/],
    ['with too few cells for its header', (bytes) => sealed(bytes.subarray(0, -8)), /header does not describe/],
    ['with a header that is not ours', (bytes) => sealed(flip(20)(bytes)), /header does not describe/],
    ['when empty', () => '', /not a momentforge checkpoint/],
    ['from another version', flip(8), /format version 3/],
  ])('%s', async (_, spoil, message) => {
    const folder = await saved();
    writeFileSync(join(folder, 'c'), spoil(readFileSync(join(folder, 'c'))));
    await expect(run({ ...flow, steps: 13 }, { folder, resume: 'c' })).rejects.toThrow(message);
  });

  test.each(
    Object.entries({
      scheme: 'd3q19',
      size: [7, 11, 5],
      omega: 1.6,
      force: [0, 0, 0],
      boundaries: {},
      solids: [],
      initial: {},
    }),
  )('by a case that differs in %s', async (key, value) => {
    const resuming = run({ ...flow, [key]: value, steps: 13 }, { folder: await saved(), resume: 'c' });
    await expect(resuming).rejects.toThrow(`belongs to another case, which differs in ${key};`);
  });

  test('once its mesh has changed, but not for a new file name or spelling', async () => {
    const folder = scratch();
    for (const [name, x] of [
      ['a', 4],
      ['b', 4],
      ['other', 5],
    ])
      writeFileSync(join(folder, `${name}.stl`), binaryStl(cuboid([2, 2, 2], [x, 4, 4])));
    await saved({ folder }, { ...flow, solids: [{ stl: 'a.stl' }] });
    const resume = (stl) =>
      run(
        {
          ...flow,
          scheme: 'D3Q27',
          omega: '1.70',
          force: ['1.0E-04 * sin(t/3.0+y)', '0', 0.00001],
          solids: [{ stl }],
          steps: 8,
        },
        { folder, resume: 'c' },
      );
    await expect(resume('b.stl')).resolves.toMatchObject({ steps: 8 });
    await expect(resume('other.stl')).rejects.toThrow('differs in solids');
  });

  test('when it is past the last step', async () => {
    await expect(run({ ...flow, steps: 6 }, { folder: await saved(), resume: 'c' })).rejects.toThrow(
      'already at step 7',
    );
  });
});
