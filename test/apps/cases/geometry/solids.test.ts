import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mesh } from '../../../../apps/cases/geometry/mesh.ts';
import { place } from '../../../../apps/cases/geometry/placement.ts';
import { forEachCell, wholeGrid } from '../../../../apps/cases/output/boxes.ts';
import { unitSphere } from '../../../../examples/sphere.ts';
import { box, cylinder, sphere } from '../../../../runtime/boundaries/shapes.ts';
import { Voxels } from '../../../../runtime/boundaries/voxels.ts';
import { cuboid, flat } from './meshes.ts';

const SIZE = [12, 13, 14];

function cellsWhere(inside) {
  const cells = [];
  forEachCell(wholeGrid(SIZE), (_, ...cell) => inside(...cell) && cells.push(cell.join()));
  return cells;
}

function covered(solids, periodic = [false, false, false]) {
  const voxels = new Voxels([solids].flat(), SIZE, periodic);
  return cellsWhere((x, y, z) => voxels.has(x, y, z));
}

const centresWhere = (inside) => cellsWhere((x, y, z) => inside(x + 0.5, y + 0.5, z + 0.5));

describe('analytic shapes', () => {
  test('a sphere covers the centres inside it, and is met where a link reaches its radius', () => {
    const ball = sphere({ centre: [6, 6.2, 7], radius: 4.3 });
    expect(covered(ball)).toEqual(centresWhere((x, y, z) => Math.hypot(x - 6, y - 6.2, z - 7) < 4.3));
    const q = ball.crossing([10.5, 7.5, 8.5], [9.5, 6.5, 7.5]);
    expect(Math.hypot(4.5 - q, 1.3 - q, 1.5 - q)).toBeCloseTo(4.3, 12);
  });

  test('a cylinder may lean and have ends', () => {
    const rod = cylinder({ centre: [6, 6, 7], radius: 2.2, axis: [3, 4, 0], length: 7.1 });
    const inside = (x, y, z) =>
      Math.abs(0.6 * (x - 6) + 0.8 * (y - 6)) < 3.55 && Math.hypot(0.8 * (x - 6) - 0.6 * (y - 6), z - 7) < 2.2;
    expect(covered(rod)).toEqual(centresWhere(inside));
    expect(
      cylinder({ centre: [0, 0, 0], radius: 2, axis: [1, 0, 0], length: 2.5 }).crossing([2, 0, 0], [1, 0, 0]),
    ).toBe(0.75);
  });

  test('their bounds leave out no cell', () => {
    const centre = [5.3, 6.1, 4.9];
    const leaning = { centre, radius: 1.6, axis: [1, -2, 3] };
    const shapes = [sphere({ centre, radius: 3.3 }), box({ from: [8, 2, 9], to: centre }), cylinder(leaning)];
    for (const shape of [...shapes, cylinder({ ...leaning, length: 7 }), cylinder({ centre, radius: 2 })]) {
      expect(covered(shape)).not.toHaveLength(0);
      expect(covered(shape)).toEqual(covered({ ...shape, bounds: undefined }));
    }
  });

  test('a solid comes back in through the opposite periodic face, and through no other', () => {
    const ball = sphere({ centre: [0, 13, 0], radius: 3 });
    const inside = (x, y, z) => Math.hypot(Math.min(x, 12 - x), Math.min(y, 13 - y), z) < 3;
    expect(covered(ball, [true, true, false])).toEqual(centresWhere(inside));
  });
});

describe('a mesh', () => {
  const [from, to] = [
    [2.5, 3.5, 4.5],
    [7.5, 8.5, 9.5],
  ];
  const cube = cuboid(from, to);
  const expected = covered(box({ from, to }));

  test('whose faces, edges and diagonals run through cell centres covers those cells on every side', () => {
    expect(expected).toHaveLength(6 ** 3);
    expect(covered(mesh(flat(cube)))).toEqual(expected);
    expect(mesh(flat(cube)).openEdges).toBe(0);
  });

  test('with its corners on cell centres does not leak', () => {
    const cells = covered(mesh(place(flat(unitSphere(0)), { scale: [5, 5, 5], translate: [6.5, 6.5, 6.5] })));
    const distance = (x, y, z) => Math.abs(x - 6) + Math.abs(y - 6) + Math.abs(z - 6);
    expect(cells).toEqual(expect.arrayContaining(cellsWhere((...cell) => distance(...cell) < 5)));
    expect(cellsWhere((...cell) => distance(...cell) <= 5)).toEqual(expect.arrayContaining(cells));
  });

  test.each([
    ['turned inside out', cube.map((corners) => corners.toReversed())],
    ['with some triangles flipped', cube.map((corners, i) => (i % 3 ? corners : corners.toReversed()))],
    ['given twice', [...cube, ...cube]],
    ['with a triangle of no area', [...cube, [from, from, to]]],
  ])('%s covers the same cells', (_, triangles) => expect(covered(mesh(flat(triangles)))).toEqual(expected));

  test('of overlapping shells is their union, and one with a hollow keeps it', () => {
    const other = { from: [5, 5, 5], to: [11, 11, 11] };
    expect(covered(mesh(flat([...cube, ...cuboid(other.from, other.to)])))).toEqual(
      covered([box({ from, to }), box(other)]),
    );
    const hollow = cuboid([4, 5, 6], [6, 7, 8]).map((corners) => corners.toReversed());
    expect(covered(mesh(flat([...cube, ...hollow])))).toHaveLength(6 ** 3 - 8);
  });

  test('with a face missing reports its open edges, and neither leaks nor empties', () => {
    for (let face = 0; face < 6; face++) {
      const open = mesh(flat(cube.toSpliced(2 * face, 2)));
      expect(open.openEdges).toBe(4);
      expect(covered(open)).toEqual(expected);
    }
  });

  test('is scaled, then turned anticlockwise, then moved', () => {
    const placement = { scale: [2, 1, 3], rotations: [{ axis: [0, 0, 1], angle: 90 }], translate: [6.5, 1.5, 2.5] };
    const placed = mesh(place(flat(cuboid([0, 0, 0], [4, 3, 2])), placement));
    expect(covered(placed)).toEqual(covered(box({ from: [3.5, 1.5, 2.5], to: [6.5, 9.5, 8.5] })));
  });

  test('of a sphere, turned any way, is met where the true sphere is', () => {
    const centre = [6.1, 6.4, 7.2];
    const exact = sphere({ centre, radius: 5 });
    const unit = flat(unitSphere(4));
    const angle = fc.integer({ min: 0, max: 359 });
    const property = fc.property(angle, angle, (a, b) => {
      const rotations = [
        { axis: [1, 2, 3], angle: a },
        { axis: [0, 1, 0], angle: b },
      ];
      const faceted = mesh(place(unit, { scale: [5, 5, 5], rotations, translate: centre }));
      const [entry, exit] = faceted.spans(4.5, 8.5);
      expect(Math.abs(entry - exact.spans(4.5, 8.5)[0])).toBeLessThan(0.03);
      expect(Math.abs(exit - exact.spans(4.5, 8.5)[1])).toBeLessThan(0.03);
      const link = [
        [9.5, 9.5, 10.5],
        [8.5, 8.5, 9.5],
      ];
      expect(Math.abs(faceted.crossing(...link) - exact.crossing(...link))).toBeLessThan(0.02);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});
