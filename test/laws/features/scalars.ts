/** Scalars with each of their conditions, and the viscosities and forces that may follow them. */
import type { Dice } from '../dice.ts';
import type { Line, Slot } from '../draw.ts';
import { FORCE_DENSITY, LETTERS, RATE, type Sketch, VELOCITY, VISCOSITY } from '../sketch.ts';
import { ownModel } from './fluid.ts';

function carry(sketch: Sketch, name: string, level: number, diffusivity: number, source?: string): void {
  sketch.levels[name] = level;
  const entry = {
    diffusivity: sketch.value(diffusivity, VISCOSITY),
    initial: level,
    source: source && sketch.value(source, RATE),
  };
  sketch.document.scalars = { ...sketch.document.scalars, [name]: entry };
  if (!source) sketch.kept.push([name]);
}

/** A set of populations that a model defines, and whose gradient pushes the fluid. */
function solute(sketch: Sketch): void {
  ownModel(sketch, 'solute', {
    scalars: { T: { rates: { diffusion: 1.3 } } },
    force: LETTERS.map((axis) => `-d${axis}(T)/500`),
  });
  sketch.levels.T = 1;
  sketch.kept.push(['T']);
  sketch.document.scalars = { T: { initial: 1 } };
}

function forEachScalar(
  write: (entry: Record<string, unknown>, level: number, sketch: Sketch, dice: Dice) => void,
): Line['write'] {
  return (sketch, dice) => {
    for (const [name, level] of Object.entries(sketch.levels))
      write(sketch.document.scalars[name], level, sketch, dice);
  };
}

export const SCALARS: readonly Slot[] = [
  {
    name: 'scalars',
    ofKernel: true,
    lines: [
      { name: 'no scalar', weight: 2 },
      {
        name: 'heat',
        cost: 1,
        weight: 5,
        is: ['scalar'],
        write: (sketch, dice) => carry(sketch, 'T', dice.pick([1, 293]), dice.pick([0.03, 0.2])),
      },
      {
        name: 'heating',
        cost: 1,
        is: ['scalar', 'stirs'],
        write: (sketch) => carry(sketch, 'T', 2, 0.05, '0.001*sin(t/20)*(4 - T)'),
      },
      {
        name: 'reaction',
        cost: 2,
        is: ['scalar', 'stirs'],
        not: ['wide'],
        write(sketch) {
          carry(sketch, 'T', 1, 0.05, '-0.004*T^2');
          carry(sketch, 'B', 0, 0.1, '0.004*T^2');
          sketch.kept.push(['T', 'B']);
        },
      },
      {
        name: 'solute',
        cost: 1,
        is: ['scalar', 'stirs', 'moves', 'rough'],
        not: ['wide', 'stretched', 'own rates'],
        write: solute,
      },
    ],
  },
  {
    name: 'scheme of a scalar',
    ofKernel: true,
    lines: [
      { name: 'default scheme', weight: 4, needs: ['scalar'], not: ['solute'] },
      {
        name: 'nearest neighbours',
        needs: ['scalar', 'square'],
        not: ['solute'],
        write: forEachScalar((entry, _, { axes }) =>
          Object.assign(entry, { scheme: axes.length === 2 ? 'd2q5' : 'd3q7' }),
        ),
      },
    ],
  },
  {
    name: 'offset',
    ofKernel: true,
    lines: [
      { name: 'default offset', needs: ['scalar'], not: ['solute'] },
      // A scalar at its offset has no populations, and would stay uniform whatever is done to them.
      {
        name: 'given offset',
        not: ['solute'],
        weight: 4,
        needs: ['scalar'],
        write: forEachScalar((entry, level) => Object.assign(entry, { offset: level - 1 })),
      },
    ],
  },
  {
    name: 'viscosity',
    ofKernel: true,
    lines: [
      { name: 'one viscosity', weight: 4 },
      {
        name: 'rates by name',
        is: ['rough'],
        needs: ['moments', 'no model'],
        write: (sketch) =>
          Object.assign(sketch.document, { omega: { shear: 1 / (3 * sketch.viscosity + 1 / 2), bulk: 1.2 } }),
      },
      {
        name: 'viscosity of place',
        cost: 1,
        not: ['own rates'],
        write: (sketch, dice) =>
          Object.assign(sketch.document, {
            viscosity: sketch.consistency(`${sketch.viscosity}*(1 + ${sketch.wave(dice)}/3)`),
          }),
      },
      {
        name: 'viscosity of a scalar',
        cost: 1,
        not: ['own rates'],
        needs: ['scalar'],
        write: (sketch) =>
          Object.assign(sketch.document, { viscosity: sketch.consistency(`0.1*exp((T - ${sketch.levels.T})/4)`) }),
      },
    ],
  },
  {
    name: 'kind of force',
    ofKernel: true,
    lines: [
      { name: 'unforced', weight: 2 },
      { name: 'forced', weight: 2 },
      {
        name: 'gravity',
        cost: 1,
        is: ['moves', 'rough'],
        write: (sketch, dice) =>
          Object.assign(sketch.document, {
            gravity: sketch.vector(
              sketch.axes.map(() => dice.about(2e-4)),
              [1, -2, 0],
            ),
          }),
      },
      {
        name: 'force of the velocity',
        cost: 1,
        not: ['shift'],
        write(sketch) {
          const turning = ['0.01*rho*uy - 0.02*ux', '-0.01*rho*ux', '-0.01*rho*uz'].slice(0, sketch.axes.length);
          sketch.document.force = sketch.vector(turning, FORCE_DENSITY);
        },
      },
      {
        name: 'buoyancy',
        cost: 1,
        needs: ['scalar'],
        is: ['moves'],
        write(sketch) {
          const lift = sketch.axes.map((axis) => (axis === 1 ? `3e-4*(T - ${sketch.levels.T})` : 0));
          sketch.document.force = sketch.vector(lift, FORCE_DENSITY);
        },
      },
    ],
  },
];

/** `amount` gives a departure from the level, or a flux, of about this size. An inlet always has a value. */
function conditions(amount: (size: number, sketch: Sketch, dice: Dice) => string | number): Line['write'] {
  return forEachScalar((entry, level, sketch, dice) => {
    const { boundaries, solids } = sketch.document;
    const faces = sketch.axes
      .flatMap((axis) => [0, 1].map((side) => sketch.faceOf(axis, side)))
      .filter((face) => boundaries[face]);
    const held = [...faces, ...solids.map(({ name }) => name)].flatMap((place) => {
      const kind = boundaries[place]?.type === 'inlet' ? 'value' : dice.pick(['none', 'value', 'flux']);
      if (kind === 'value') return [[place, { value: sketch.value(`${level} + ${amount(0.5, sketch, dice)}`) }]];
      return kind === 'flux' ? [[place, { flux: sketch.value(amount(0.005, sketch, dice), VELOCITY) }]] : [];
    });
    entry.boundaries = Object.fromEntries(held);
  });
}

export const SCALAR_CONDITIONS: readonly Slot[] = [
  {
    name: 'start of a scalar',
    lines: [
      { name: 'at its level', needs: ['scalar'] },
      {
        name: 'in waves',
        is: ['stirs', 'rough'],
        needs: ['scalar'],
        not: ['default offset'],
        write: forEachScalar((entry, level, sketch, dice) =>
          Object.assign(entry, { initial: sketch.value(`${level} + ${sketch.wave(dice)}/2`) }),
        ),
      },
    ],
  },
  {
    name: 'conditions',
    lines: [
      { name: 'conditions at its level', needs: ['scalar'], write: conditions(() => 0) },
      {
        name: 'values and fluxes',
        weight: 3,
        is: ['stirs'],
        needs: ['scalar'],
        write: conditions((size, sketch, dice) =>
          sketch.driven(dice.flip() ? dice.about(size) : `${size}*${sketch.wave(dice)}`),
        ),
      },
    ],
  },
];
