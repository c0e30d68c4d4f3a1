/** What a run writes, read back by readers that are not ours. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import vtkXMLImageDataReader from '@kitware/vtk.js/IO/XML/XMLImageDataReader.js';
import { convertIndexedToRgb, decode } from 'fast-png';
import { describe, expect, test, vi } from 'vitest';
import { forEachCell, slabs, wholeGrid } from '../../../../apps/cases/output/boxes.ts';
import { DivergenceError } from '../../../../runtime/simulation/simulation.ts';
import { cellsOf, run, worst } from '../support.ts';

// The one thing that vtk.js takes from a browser.
vi.stubGlobal('Node', Object.assign(class {}, { ELEMENT_NODE: 1 }));

function readVti(path) {
  const reader = vtkXMLImageDataReader.newInstance();
  reader.parseAsArrayBuffer(new Uint8Array(readFileSync(path)).buffer);
  return reader.getOutputData();
}

function positionOf(image, point) {
  const [nx, ny] = image.getDimensions();
  return [...image.indexToWorld([point % nx, Math.floor(point / nx) % ny, Math.floor(point / nx / ny)])];
}

/** Every cell and every component has a value of its own. */
const marked = {
  scheme: 'd3q27',
  size: [3, 4, 5],
  omega: 1,
  steps: 0,
  initial: { density: '1 + x/10 + y/100 + z/1000', velocity: ['x/100', '-y/200', 'z/300'] },
};
const markOf = (x, y, z) => [1 + x / 10 + y / 100 + z / 1000, x / 100, -y / 200, z / 300];
const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));

describe('on 3 × 4 × 5', () => {
  const solids = [{ box: { from: [2, 0, 3], to: [3, 1, 4] } }];

  test('the CSV has a row for each fluid cell, with every axis and component in its place', async () => {
    const result = await run({ ...marked, solids, output: { csv: 'a.csv' } });
    expect(readFileSync(result.file('a.csv'), 'utf8')).toMatch(/^x,y,z,rho,ux,uy,uz\n0.5,0.5,0.5,.*\n1.5,0.5,0.5,/);
    const rows = result.csv('a.csv');
    expect(new Set(rows.map(({ x, y, z }) => `${x} ${y} ${z}`)).size).toBe(59);
    for (const { x, y, z, rho, ux, uy, uz } of rows) expect([rho, ux, uy, uz]).toEqual(near(markOf(x, y, z)));
  });

  test.each([
    ['f64', 12],
    ['f32', 6],
  ])('vtk.js finds the same in the .vti, in %s', async (precision, digits) => {
    const output = { vti: 'a.vti', fields: ['stress', 'vorticity'] };
    const image = readVti((await run({ ...marked, solids, output }, { precision })).file('a.vti'));
    expect(image.getDimensions()).toEqual([3, 4, 5]);
    const array = (name) => image.getPointData().getArrayByName(name);
    expect(['stress', 'vorticity'].map((name) => array(name).getNumberOfValues())).toEqual([360, 180]);
    for (let point = 0; point < 60; point++) {
      const position = positionOf(image, point);
      const solid = position.join() === '2.5,0.5,3.5';
      const values = ['density', 'velocity', 'solid'].flatMap((name) => [...array(name).getTuple(point)]);
      expect(values).toEqual(near(solid ? [1, 0, 0, 0, 1] : [...markOf(...position), 0], digits));
    }
  });

  test('a slice has its first axis to the right and its second upward', async () => {
    const png = { file: 'a.png', field: 'uz', slice: { y: 0.5 }, zoom: 2, range: [0.5 / 300, 4.5 / 300] };
    const image = decode(readFileSync((await run({ ...marked, solids, output: { png } })).file('a.png')));
    const colour = (x, y) => [...convertIndexedToRgb(image).subarray(3 * (6 * y + x), 3 * (6 * y + x + 1))];
    expect([image.width, image.height]).toEqual([6, 10]);
    const [yellow, violet, grey] = [
      [253, 231, 37],
      [68, 1, 84],
      [90, 90, 90],
    ];
    expect([colour(0, 0), colour(5, 9), colour(5, 3)]).toEqual([yellow, violet, grey]);
  });

  test('a probe interpolates, also across a periodic face', async () => {
    const probes = {
      file: 'p.csv',
      points: [
        [1.2, 2.9, 0.5],
        [0, 2, 2],
      ],
    };
    const [inner, edge] = (await run({ ...marked, output: { probes } })).csv('p.csv');
    expect([inner.rho, inner.ux, inner.uy, inner.uz]).toEqual(near(markOf(1.2, 2.9, 0.5)));
    expect([edge.probe, edge.ux]).toEqual(near([1, 0.015]));
  });
});

test('a 2D flow leaves z out of the CSV, has three components in the .vti, and is written in its own units', async () => {
  const units = { dx: 0.1, dt: 0.002, density: 1000 };
  const initial = { pressure: '100*x', velocity: ['y', 2] };
  const output = { csv: 'a.csv', vti: 'a.vti', fields: ['pressure'] };
  const result = await run({ scheme: 'd2q9', size: [3, 4], units, omega: 1, initial, steps: 0, output });
  const [x, y, rho, ux, uy, p] = near([0.25, 0.35, 1000 + 25 / (50 ** 2 / 3), 0.35, 2, 25], 8);
  expect(result.csv('a.csv').at(-1)).toEqual({ x, y, rho, ux, uy, p });
  const image = readVti(result.file('a.vti'));
  expect(positionOf(image, 11)).toEqual([x, y, 0]);
  expect([...image.getPointData().getArrayByName('velocity').getTuple(11)]).toEqual([ux, uy, 0]);
});

test('vorticity and stress are those of the channel, up to its walls', async () => {
  const boundaries = { 'z-': 'wall', 'z+': 'wall' };
  const output = { fields: ['vorticity', 'stress'] };
  const cells = await cellsOf({
    scheme: 'd3q19',
    size: [1, 2, 10],
    viscosity: 0.1,
    force: [1e-6, 2e-6, 0],
    boundaries,
    steps: 2500,
    output,
  });
  expect(
    worst(cells, ({ z, sxz, syz, sxy, sxx }) =>
      Math.hypot(sxz / 1e-6 - (5 - z), syz / 2e-6 - (5 - z), sxy / 1e-6, sxx / 1e-6),
    ),
  ).toBeLessThan(1e-2);
  expect(worst(cells, ({ z, wx, wy, wz }) => Math.hypot(wx / 2e-5 + (5 - z), wy / 1e-5 - (5 - z), wz))).toBeLessThan(
    1e-4,
  );
});

test('vorticity is right across periodic faces and between the slabs of a large grid', async () => {
  const initial = { velocity: ['0.01*sin(2*pi*y/ny)', '0.02*sin(2*pi*x/nx)'] };
  const cells = await cellsOf({
    scheme: 'd2q9',
    size: [300, 250],
    omega: 1,
    initial,
    steps: 0,
    output: { fields: ['vorticity'] },
  });
  const slope = (at, n) => Math.sin((2 * Math.PI) / n) * Math.cos((2 * Math.PI * at) / n);
  expect(worst(cells, ({ x, y, wz }) => wz - 0.02 * slope(x, 300) + 0.01 * slope(y, 250))).toBeLessThan(1e-15);
});

test.each([[[70_000, 2, 2]], [[300, 300, 2]], [[40, 40, 90]]])(
  'slabs visit the cells of %j once each, in order',
  (size) => {
    let [next, strays] = [0, 0];
    for (const box of slabs(wholeGrid(size)))
      forEachCell(box, (_, x, y, z) => {
        strays += Number(x + size[0] * (y + size[1] * z) !== next++);
      });
    expect([next, strays]).toEqual([size[0] * size[1] * size[2], 0]);
  },
);

describe('over time', () => {
  const flow = {
    scheme: 'd2q9',
    size: [8, 8],
    omega: 1.5,
    force: [1e-5, 0],
    solids: [{ cylinder: { centre: [4, 4], radius: 2 } }],
  };
  const output = {
    every: 4,
    vti: 'a <&>.vti',
    forces: 'f.csv',
    probes: { file: 'p.csv', every: 3, points: [[1, 1]] },
    checkpoint: 'c',
  };
  const texts = (result) => ['a <&>.pvd', 'f.csv', 'p.csv'].map((name) => readFileSync(result.file(name), 'utf8'));

  test('a series has a frame at the start, at each interval and at the end', async () => {
    const result = await run({ ...flow, steps: 10, output });
    const frames = [...texts(result)[0].matchAll(/timestep="(\d+)" file="a &#60;&#38;&#62;(_\d+\.vti)"/g)];
    expect(frames.map(([, time]) => Number(time))).toEqual([0, 4, 8, 10]);
    for (const [, , ending] of frames)
      expect(readVti(result.file(`a <&>${ending}`)).getDimensions()).toEqual([8, 8, 1]);
    expect(result.csv('f.csv').map(({ step }) => step)).toEqual([4, 8, 10]);
    expect(result.csv('p.csv').map(({ step }) => step)).toEqual([0, 3, 6, 9, 10]);
    expect(readdirSync(result.folder).filter((name) => /\.(part|tmp)$/.test(name))).toEqual([]);
  });

  test('a resumed run carries on its series and histories', async () => {
    const { folder } = await run({ ...flow, steps: 12, output });
    const resumed = await run({ ...flow, steps: 25, output }, { folder, resume: 'c' });
    expect(texts(resumed)).toEqual(texts(await run({ ...flow, steps: 25, output })));
  });

  test("a solid's name stays text in a spreadsheet", async () => {
    const result = await run({
      ...flow,
      solids: [{ ...flow.solids[0], name: '=A1, "x"' }],
      steps: 1,
      output: { forces: 'f.csv' },
    });
    expect(readFileSync(result.file('f.csv'), 'utf8')).toContain(`\n1,1,"'=A1, ""x""",`);
  });

  test('a blow-up overwrites no good output', async () => {
    const files = { csv: 'a.csv', vti: 'a.vti', png: 'a.png', forces: { file: 'f.csv', every: 1 }, checkpoint: 'c' };
    const { folder, file } = await run({ ...flow, steps: 5, output: files });
    const contents = () => ['a.csv', 'a.vti', 'a.png', 'f.csv', 'c'].map((name) => readFileSync(file(name)));
    const good = contents();
    const wild = { ...flow, omega: 1.99, force: [0.05, 0], steps: 5000, output: files };
    const { step } = await run(wild, { folder }).catch((error) => error);
    await expect(run({ ...wild, steps: step }, { folder })).rejects.toThrow(DivergenceError);
    expect(contents()).toEqual(good);
    expect(existsSync(file('f.csv.part'))).toBe(true);
  });

  test('a run stops once it is steady, and not before', async () => {
    const [loose, tight] = [
      await run({ ...flow, steps: 9999, steady: 1e-2 }),
      await run({ ...flow, steps: 9999, steady: 1e-6 }),
    ];
    expect([loose.stopped, tight.stopped]).toEqual(['steady', 'steady']);
    expect(tight.steps).toBeGreaterThan(loose.steps);
    expect(tight.maxSpeed / (await run({ ...flow, steps: 9999 })).maxSpeed).toBeCloseTo(1, 5);
    expect((await run({ ...flow, solids: [], steps: 500, steady: 1e-2 })).stopped).toBe('finished');
  });
});
