/** The box, its faces, and what drives the fluid in it. */
import type { Dice } from '../dice.ts';
import type { Line, Slot } from '../draw.ts';
import { DENSITY, FORCE_DENSITY, LETTERS, PRESSURE, type Sketch, VELOCITY } from '../sketch.ts';

export const SPEED = 0.02;

export const BOX: readonly Slot[] = [
  {
    name: 'size',
    lines: [
      {
        name: 'roomy',
        weight: 5,
        write(sketch, dice) {
          sketch.lengths = sketch.axes.map(() => (sketch.axes.length === 2 ? dice.whole(8, 12) : dice.whole(5, 7)));
        },
      },
      {
        name: 'even',
        is: ['roomy'],
        write: (sketch) => Object.assign(sketch, { lengths: sketch.axes.length === 2 ? [10, 8] : [6, 6, 6] }),
      },
      {
        name: 'thin',
        is: ['rough'],
        not: ['wide'],
        write(sketch, dice) {
          sketch.lengths[dice.pick(sketch.axes)] = dice.whole(1, 3);
        },
      },
    ],
  },
  {
    name: 'duration',
    stays: true,
    lines: [
      {
        name: 'any duration',
        write(sketch, dice) {
          sketch.duration = sketch.view.duration ?? dice.whole(8, 25);
        },
      },
    ],
  },
  {
    name: 'timing',
    stays: true,
    lines: [
      { name: 'sudden', weight: 2, is: ['rough'] },
      { name: 'ramped', write: (sketch) => Object.assign(sketch, { timing: `sin(pi/2*t/${sketch.duration})^2` }) },
    ],
  },
  {
    name: 'thickness',
    lines: [
      {
        name: 'viscous',
        weight: 3,
        write: (sketch, dice) => Object.assign(sketch, { viscosity: dice.between(0.08, 0.15) }),
      },
      {
        name: 'runny',
        is: ['rough'],
        write: (sketch, dice) => Object.assign(sketch, { viscosity: dice.between(0.003, 0.02) }),
      },
    ],
  },
];

type Face = (sketch: Sketch, dice: Dice, axis: number, side: number) => unknown;

const across = (sketch: Sketch, axis: number): number[] => sketch.axes.filter((other) => other !== axis);

const lid: Face = (sketch, dice, axis) => {
  const profile = dice.flip() ? '' : `*(1 + ${sketch.wave(dice, across(sketch, axis))}/2)`;
  const velocity = sketch.axes.map((along) => (along === axis ? 0 : sketch.driven(`${dice.about(SPEED)}${profile}`)));
  return { type: 'wall', velocity: sketch.vector(velocity, VELOCITY) };
};

const inlet: Face = (sketch, dice, axis, side) => {
  const profile = dice.flip() ? '' : `*(1 + ${sketch.wave(dice, across(sketch, axis))}/2)`;
  const speeds = sketch.axes.map((along) =>
    along === axis ? (1 - 2 * side) * dice.between(SPEED / 2, SPEED) : dice.pick([0, SPEED / 4]),
  );
  return {
    type: 'inlet',
    velocity: sketch.vector(
      speeds.map((speed) => speed && sketch.driven(`${speed}${profile}`)),
      VELOCITY,
    ),
  };
};

const FACES: Record<string, Face> = {
  wall: () => 'wall',
  slip: () => 'slip',
  outlet: () => 'outlet',
  lid,
  inlet,
  'shut inlet': (sketch) => ({ type: 'inlet', velocity: sketch.axes.map(() => 0) }),
  'higher pressure': (sketch) => ({ type: 'outlet', pressure: sketch.value(sketch.driven(0.003), PRESSURE) }),
  'higher density': (sketch) => ({ type: 'outlet', density: sketch.value(sketch.density + 0.02, DENSITY) }),
};

function facesAlong(axis: number): Slot {
  const letter = LETTERS[axis];
  const needs = axis === 2 ? ['3d'] : [];
  const pair = (first: string, second: string, is: string[] = [], not: string[] = []): Line => ({
    name: `${first} and ${second} along ${letter}`,
    is: [`bounded ${letter}`, ...(/inlet|outlet/.test(first + second) ? [`open ${letter}`] : []), ...is],
    needs,
    not,
    write(sketch, dice) {
      for (const [side, kind] of (dice.flip() ? [first, second] : [second, first]).entries())
        sketch.document.boundaries[sketch.faceOf(axis, side)] = FACES[kind](sketch, dice, axis, side);
    },
  });
  return {
    name: `faces along ${letter}`,
    lines: [
      { name: `periodic ${letter}`, weight: 4, needs },
      pair('wall', 'wall'),
      pair('wall', 'slip'),
      pair('slip', 'slip'),
      pair('wall', 'outlet'),
      pair('shut inlet', 'outlet'),
      pair('lid', 'wall', ['moves']),
      pair('lid', 'lid', ['moves']),
      pair('lid', 'outlet', ['moves']),
      pair('inlet', 'outlet', ['moves']),
      pair('inlet', 'slip', ['moves', 'rough']),
      pair('higher pressure', 'outlet', ['moves'], ['shallow water', 'dense', 'pressed']),
      pair('higher density', 'outlet', ['moves', 'rough'], ['pressed', 'two fluids']),
    ],
  };
}

const force = (name: string, component: (sketch: Sketch, dice: Dice) => string | number): Line => ({
  name,
  is: ['moves'],
  needs: ['forced'],
  write(sketch, dice) {
    sketch.document.force = sketch.vector(
      sketch.axes.map(() => sketch.driven(component(sketch, dice))),
      FORCE_DENSITY,
    );
  },
});

export const DRIVES: readonly Slot[] = [
  {
    name: 'level',
    lines: [
      { name: 'usual density', weight: 2 },
      {
        name: 'dense',
        not: ['two fluids'],
        write(sketch, dice) {
          sketch.density = dice.between(0.8, 1.3);
          sketch.document.initial.density = sketch.value(sketch.density, DENSITY);
        },
      },
      {
        name: 'pressed',
        is: ['rough'],
        not: ['shallow water'],
        write: (sketch, dice) =>
          Object.assign(sketch.document.initial, { pressure: sketch.value(dice.about(0.02), PRESSURE) }),
      },
    ],
  },
  {
    name: 'start',
    lines: [
      { name: 'from rest', weight: 2 },
      {
        name: 'from waves',
        is: ['moves', 'rough'],
        write(sketch, dice) {
          sketch.document.initial.velocity = sketch.vector(
            sketch.axes.map(() => `${SPEED}*${sketch.wave(dice)}`),
            VELOCITY,
          );
        },
      },
      {
        name: 'from a sound',
        is: ['moves', 'rough'],
        needs: ['usual density'],
        not: ['two fluids'],
        write: (sketch, dice) =>
          Object.assign(sketch.document.initial, { density: sketch.value(`1 + 0.02*${sketch.wave(dice)}`, DENSITY) }),
      },
    ],
  },
  ...[0, 1, 2].map(facesAlong),
  {
    name: 'force',
    lines: [
      force('uniform force', (_, dice) => dice.about(2e-4)),
      force('force that varies', (sketch, dice) => `5e-4*${sketch.wave(dice)}`),
    ],
  },
];
