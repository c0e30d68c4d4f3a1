/** Solids of every kind, and how their surfaces are treated and move. */
import { range } from '../../../common/collections.ts';
import type { Dice } from '../dice.ts';
import type { Line, Slot } from '../draw.ts';
import { LENGTH, LETTERS, type Sketch, VELOCITY } from '../sketch.ts';
import { SPEED } from './box.ts';

type Shape = (sketch: Sketch, dice: Dice, centre: number[], reach: number) => object;

/** Half of all places are on the centre or the side of a cell, where two views could round differently. */
const snapped = (dice: Dice, places: number[]): number[] =>
  dice.flip() ? places : places.map((at) => Math.round(2 * at) / 2);

const ball: Shape = (sketch, dice, centre, reach) => {
  const [radius] = snapped(dice, [dice.between(0.7, 1) * reach]);
  return {
    [sketch.axes.length === 2 ? 'cylinder' : 'sphere']: {
      centre: sketch.point(centre),
      radius: sketch.value(radius, LENGTH),
    },
  };
};

const box =
  (thickness?: number): Shape =>
  (sketch, dice, centre, reach) => {
    const halves = snapped(
      dice,
      centre.map(() => dice.between(0.5, 1) * reach),
    );
    if (thickness) halves[dice.pick(sketch.axes)] = thickness / 2;
    const [from, to] = [-1, 1].map((way) => sketch.point(centre.map((at, axis) => at + way * halves[axis])));
    return { box: { from, to } };
  };

const rod: Shape = (sketch, dice, centre, reach) => ({
  cylinder: {
    centre: sketch.point(centre),
    axis: sketch.vector(centre.map(() => dice.about(1))),
    radius: sketch.value(0.6 * reach, LENGTH),
    length: sketch.value(1.5 * reach, LENGTH),
  },
});

/** A tetrahedron, which a flat flow sees a slice of. As a sheet it has one triangle. */
const mesh =
  (sheet: boolean): Shape =>
  (sketch, dice, centre, reach) => {
    const corners = ['+++', '+--', '-+-', '--+'].map((signs) => {
      const corner = [...signs].map(
        (sign, axis) => (centre[axis] ?? 0.5) + Number(`${sign}1`) * dice.between(0.7, 1) * reach,
      );
      return [...sketch.point(corner.slice(0, centre.length), 1), ...corner.slice(centre.length)];
    });
    const facets = ['012', '031', '023', '132'].slice(0, sheet ? 1 : 4).map((triangle) => {
      const vertices = [...triangle].map((corner) => `vertex ${corners[corner].join(' ')}`);
      return `facet normal 0 0 0 outer loop ${vertices.join(' ')} endloop endfacet\n`;
    });
    const stl = `mesh${sketch.document.solids.length}.stl`;
    sketch.files[stl] = `solid mesh\n${facets.join('')}endsolid mesh\n`;
    return { stl, scale: sketch.unitOf(LENGTH), ...(sheet && { sheet }) };
  };

/** Voxels at random, so that many pores touch only at a corner. */
const image: Shape = (sketch, dice) => {
  const order = sketch.cellOrder();
  const voxels = new Uint8Array(order.length);
  for (const cell of order.slice(1)) voxels[cell] = Number(dice.whole(0, 3) === 0);
  sketch.files['rock.raw'] = voxels;
  return { image: 'rock.raw' };
};

/** A part of a larger scan, which its mirror image follows along the case's x. */
const scan: Shape = (sketch, dice) => {
  const size = sketch.arranged(sketch.size);
  const part = size.with(0, size[0] / 2);
  const whole = part.map((side) => side + 3);
  sketch.files['scan.raw'] = Uint8Array.from(range(whole.reduce((a, b) => a * b)), () =>
    Number(dice.whole(0, 3) === 0),
  );
  return {
    image: 'scan.raw',
    size: whole,
    crop: { from: part.map(() => 1), to: part.map((side) => side + 1) },
    mirror: 'x',
  };
};

const vessel: Shape = (sketch, dice, centre) => ({
  ...ball(sketch, dice, centre, Math.min(...sketch.lengths) / 2 - 0.5),
  fluid: 'inside',
});

/** It covers the whole face y−. */
const bank: Shape = (sketch, dice) => ({
  box: {
    from: sketch.point(sketch.axes.map(() => -1)),
    to: sketch.point(sketch.lengths.map((length) => length + 1).with(1, snapped(dice, [dice.between(1, 2.4)])[0])),
  },
});

/** The arms of a torque are measured the short way round, which must not be a tie. */
const pivot = (sketch: Sketch, centre: number[]): number[] => sketch.point(centre.map((at) => at + 0.0137));

/** In the middle of the box, and clear of its faces. */
const first = (name: string, shape: Shape, is: string[], needs: string[] = []): Line => ({
  name,
  is: ['solid', ...is],
  needs: ['roomy', ...needs],
  not: ['wide'],
  write(sketch, dice) {
    sketch.centre = snapped(
      dice,
      sketch.lengths.map((length) => length / 2 + dice.about(0.3)),
    );
    const reach = Math.min(...sketch.lengths) / 4;
    sketch.document.solids.push({
      name: 'first',
      ...shape(sketch, dice, sketch.centre, reach),
      centre: pivot(sketch, sketch.centre),
    });
  },
});

/** Anywhere: across a face, or into the first. */
const second = (name: string, shape: Shape): Line => ({
  name: `${name} anywhere`,
  is: ['rough', 'crowded'],
  not: ['wide', 'vessel'],
  write(sketch, dice) {
    const centre = snapped(
      dice,
      sketch.lengths.map((length) => dice.between(0, length)),
    );
    sketch.document.solids.push({ name: 'second', ...shape(sketch, dice, centre, 1.8), centre: pivot(sketch, centre) });
  },
});

function turn(sketch: Sketch, dice: Dice): void {
  const spin = range(3).map((axis) => (sketch.axes.length === 3 || axis === 2 ? dice.about(SPEED / 4) : 0));
  const arm = (axis: number): string =>
    axis < sketch.axes.length ? `(${LETTERS[axis]} - ${sketch.centre[axis]})` : '0';
  const velocity = sketch.axes.map((axis) => {
    const [b, c] = [(axis + 1) % 3, (axis + 2) % 3];
    return sketch.driven(`${spin[b]}*${arm(c)} + ${-spin[c]}*${arm(b)}`);
  });
  sketch.document.solids[0].velocity = sketch.vector(velocity, VELOCITY);
}

function slide(sketch: Sketch, dice: Dice): void {
  const velocity = sketch.axes.map((axis) => (axis === 1 ? 0 : sketch.driven(dice.about(SPEED))));
  sketch.document.solids[0].velocity = sketch.vector(velocity, VELOCITY);
}

export const SOLIDS: readonly Slot[] = [
  {
    name: 'solid',
    lines: [
      { name: 'no solid', weight: 2 },
      { ...first('ball', ball, ['round', 'immersed']), weight: 3 },
      first('vessel', vessel, ['round']),
      first('box', box(), ['rough', 'immersed']),
      first('plate', box(0.25), ['rough', 'immersed']),
      first('rod', rod, ['rough', 'immersed'], ['3d']),
      first('mesh', mesh(false), ['rough', 'immersed']),
      first('sheet', mesh(true), ['rough', 'immersed']),
      first('image', image, ['rough']),
      first('scan', scan, ['rough', 'unturned'], ['even']),
      first('bank', bank, [], ['bounded y']),
    ],
  },
  {
    name: 'surface',
    lines: [
      { name: 'interpolated', weight: 2 },
      {
        name: 'staircase',
        is: ['rough'],
        needs: ['solid'],
        write: ({ document }) => Object.assign(document.solids[0], { surface: 'staircase' }),
      },
    ],
  },
  {
    name: 'motion',
    lines: [
      { name: 'fixed' },
      { name: 'turning', weight: 2, is: ['moves'], needs: ['round'], write: turn },
      { name: 'sliding', is: ['moves'], needs: ['bank'], write: slide },
    ],
  },
  {
    name: 'second solid',
    lines: [
      { name: 'no second solid', weight: 4 },
      second('ball', ball),
      second('box', box()),
      second('mesh', mesh(false)),
    ],
  },
];
