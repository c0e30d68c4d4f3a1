import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadCase } from '../../../apps/cases/setup/load.ts';
import { geometryWarnings } from '../../../apps/cases/survey/index.ts';
import { InputError } from '../../../common/errors.ts';
import { binaryStl } from '../../../examples/sphere.ts';
import { cuboid } from './geometry/meshes.ts';
import { load, run, schemeFor, scratch } from './support.ts';

const base = { scheme: 'd2q9', size: [8, 6], omega: 1.5, steps: 2 };
const disc = { cylinder: { centre: [4, 3], radius: 2 } };
const inY = (low, high = 'wall') => ({ boundaries: { 'y-': low, 'y+': high } });

test.each([
  [{ omgea: 1 }, 'unknown key "omgea"; did you mean "omega"?'],
  [{ omega: 2 }, 'omega: must be less than 2'],
  [{ omega: 0 }, 'omega: must be more than 0'],
  [{ omega: '1,5' }, /omega: .*decimal comma/],
  [{ omega: [1, 1] }, /omega.*9/],
  [{ omega: undefined }, 'omega: missing'],
  [{ viscosity: 0.1 }, 'give omega or viscosity, not both'],
  [{ omega: undefined, viscosity: -1 }, 'viscosity: must be more than 0'],
  [{ size: [8, 6, 4] }, 'size: needs 2 entries for the 2D scheme d2q9'],
  [{ size: [8, 0] }, 'size[1]: must be at least 1'],
  [{ size: [1e9, 1e9], solids: [disc] }, /memory|[GTPE]i?B/],
  [{ steps: 1.5 }, 'steps: expected a whole number'],
  [{ steps: undefined }, 'steps: missing'],
  [{ force: [0, 0, 0] }, 'force: needs 2 entries'],
  [{ force: ['0,5', 0] }, /force\[0\]: .*decimal comma/],
  [{ force: [0, 'z'] }, 'force[1]: unknown name "z"'],
  [{ force: ['1e-9/(t - 1)', 0] }, 'force[0]: must be a finite number, but is Infinity at t = 1'],
  [{ initial: { density: '3 - x' } }, /initial.density: must be more than 0, not -0.5 in cell \(3, 0\)/],
  [{ constants: { nx: 3 } }, '"nx" already has a meaning'],
  [{ units: { dx: 1 } }, 'units: give dt'],
  [{ boundaries: { 'y-': 'wall' } }, 'y- is named but y+ is not'],
  [{ boundaries: { 'z-': 'wall', 'z+': 'wall' } }, 'a 2D flow has no z axis'],
  [inY('wal'), /boundaries.y-: expected wall, slip, inlet.*outlet/],
  [inY('inlet'), 'boundaries.y-: an inlet needs a velocity'],
  [inY({ type: 'slip', velocity: [1, 0] }), '"slip" takes no velocity'],
  [inY({ type: 'wall', velocity: [0, 0.1] }), 'a wall moves along itself'],
  [inY({ type: 'wall', velocity: [0, '0.1*sin(t)'] }), 'a wall moves along itself'],
  [{ scheme: 'd2q5' }, 'scheme: d2q5 is for a scalar'],
  [{ omega: { shear: 1, blk: 1 } }, 'did you mean "bulk"'],
  [{ parameters: { Cs: 0.1 } }, 'parameters: d2q9 has no "Cs"'],
  [{ solids: [{ ...disc, threshold: 2 }] }, 'threshold belongs to image'],
  [{ solids: [{}] }, 'solids[0]: needs one of sphere, cylinder, box or stl'],
  [{ solids: [{ ...disc, scale: 2 }] }, 'scale belongs to stl'],
  [{ solids: [{ sphere: { centre: [1, 1], radius: 0 } }] }, 'solids[0].sphere.radius: must be more than 0'],
  [{ solids: [{ stl: 'none.stl' }] }, /solids\[0\].stl: cannot read .*none.stl: no such file/],
  [{ output: { forces: 'f.csv' } }, 'no solids'],
  [{ output: { png: { file: 'a.png', field: 'uz' } } }, 'output.png.field: expected speed'],
  [{ output: { probes: { file: 'p.csv', points: [[9, 1]] } } }, 'outside the box, where x runs from 0 to 8'],
  [{ solids: [disc], output: { probes: { file: 'p.csv', points: [[4, 3]] } } }, 'inside a solid'],
  [{ output: { csv: 'case.yaml' } }, /output.csv: .* is an input/],
  [{ output: { csv: 'a', checkpoint: 'b/../a' } }, 'also written by output.csv'],
  [{ output: { csv: 'case.yaml/a.csv' } }, 'is a file, not a folder'],
  [{ solids: [disc], output: { csv: 'f.part', forces: 'f' } }, 'also written by output.csv'],
  [{ output: { csv: '.' } }, 'it is a folder'],
])('%j is refused, and nothing is written', async (change, message) => {
  const folder = scratch();
  const error = await run({ ...base, output: { csv: 'end.csv' }, ...change }, { folder }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(readdirSync(folder)).toEqual(['case.yaml']);
});

test('an output cannot reach an input through a link', async () => {
  const folder = scratch();
  symlinkSync(folder, join(folder, 'link'));
  await expect(load({ ...base, output: { vti: 'link/case.yaml' } }, folder)).rejects.toThrow('is an input');
});

describe('a case reads the same', () => {
  const text = 'scheme: d2q9\nsize: [8, 6]\nomega: 1.5\nforce: [1e-5, 0]\nboundaries: {y-: wall, y+: wall}\nsteps: 2\n';

  test.each(
    Object.entries({
      'with a byte-order mark and CRLF': `\uFEFF${text.replaceAll('\n', '\r\n')}`,
      'as UTF-16': Buffer.from(`\uFEFF${text}`, 'utf16le'),
      'with its numbers respelled and quoted': text
        .replace('1e-5', '"1.0E-05"')
        .replace('1.5', "'15e-1'")
        .replace('8', '"8"'),
      'with no-break spaces': text.replaceAll(' ', '\u00a0'),
      'with sections that are commented out': `${text}solids:\n# - stl: a.stl\noutput:\n`,
      'with its periodic faces named': text.replace('{y-', '{x-: periodic, x+: Periodic, y-'),
      'in capitals': text.replace('d2q9', 'D2Q9').replaceAll('wall', 'Wall'),
      'as JSON': JSON.stringify({ ...base, force: [1e-5, 0], ...inY({ type: 'wall' }) }, null, '\t'),
    }),
  )('%s', async (_, variant) => expect((await load(variant)).identity).toEqual((await load(text)).identity));
});

test('a mesh that is open, or that covers no cell, gets a warning, and solids that leave no fluid are refused', async () => {
  const folder = scratch();
  const cube = cuboid([1, 1, 0], [3, 3, 1]);
  writeFileSync(join(folder, 'closed.stl'), binaryStl(cube));
  writeFileSync(join(folder, 'open.stl'), binaryStl(cube.slice(1)));
  const warningsOf = async (solid) => geometryWarnings(await load({ ...base, solids: [solid] }, folder));
  expect(await warningsOf({ stl: 'closed.stl' })).toEqual([]);
  expect(await warningsOf({ stl: 'open.stl' })).toEqual([
    expect.stringMatching(/open.stl is an open mesh, with 3 edges/),
  ]);
  expect(await warningsOf({ stl: 'closed.stl', scale: 1e-3 })).toEqual([
    expect.stringMatching(/covers no cell; it lies from \(0.001/),
  ]);
  await expect(warningsOf({ box: { from: [0, 0], to: [8, 6] } })).rejects.toThrow('leave no fluid');
});

test.each([
  ['channel', 3.57],
  ['cavity-re100', 100],
  ['cavity-re1000', 1000],
  ['cylinder-2d1', 20],
  ['cylinder-2d2', 100],
  ['taylor-green', 1600],
])('examples/%s.yaml is at Re %f', async (name, reynolds) => {
  const { scales } = await loadCase(`examples/${name}.yaml`, schemeFor);
  expect(scales.reynolds / reynolds).toBeCloseTo(1, 2);
});
