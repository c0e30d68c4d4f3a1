/** A scalar that follows the flow, at every kind of face and solid. */
import { describe, expect, test } from 'vitest';
import { memo } from '../../../common/memo.ts';
import { builtinScheme, couple, deriveKernel } from '../../../derive/index.ts';
import { box, createSimulation, outside, sphere } from '../../../runtime/index.ts';
import { largestDifference, using } from '../../support/backends.ts';
import { stirred, walls } from '../flows.ts';

const OFFSET = 2;

const carrying = memo((name) =>
  deriveKernel(couple(builtinScheme(name), { scalars: { c: { diffusivity: 0.04, scheme: 'flow', offset: OFFSET } } })),
);

const simulate = (name, flow, use) =>
  using(createSimulation(carrying(name), { omega: 1.5, ...flow }, { backend: 'ts' }), use);

const stepped = (solid) => ({ ...solid, staircase: true, surface: undefined });
const inSpace = (at) => ({ varies: 'space', at });
const turning = (x0, y0, rate) => inSpace(([x, y, z]) => [rate * (y0 - y), rate * (x - x0), ...(z ? [0] : [])]);
const swinging = (x0, y0, rate) => ({
  varies: 'both',
  at: ([x, y], t) => [y0 - y, x - x0].map((arm) => rate * arm * Math.cos(t / 7)),
});
const withProducts = (x0, y0, rate) => ({
  ...swinging(x0, y0, rate),
  products: [([, y]) => y0 - y, ([x]) => x - x0].map((arm, component) => ({
    component,
    space: (position) => rate * arm(position),
    time: (t) => Math.cos(t / 7),
  })),
});
const lid = { type: 'wall', velocity: inSpace(([x]) => [0.05 + 0.002 * x, 0]) };
const disc = sphere({ centre: [7.3, 6.1], radius: 3.2 });

/** Each has the places where it may hold a value. */
const CLOSED = {
  'under a lid': ['d2q9', { size: [9, 8], boundaries: { ...walls('x', 'y'), 'y+': lid } }],
  'under a lid, with speeds of 2': ['d2q25', { size: [9, 8], boundaries: { ...walls('x', 'y'), 'y+': lid } }],
  'between turning walls': [
    'd2q9',
    {
      size: [16, 16],
      solids: [
        { ...sphere({ centre: [8.2, 7.9], radius: 3.1 }), velocity: turning(8.2, 7.9, 0.02) },
        { ...outside(sphere({ centre: [8, 8], radius: 7.3 })), velocity: withProducts(8, 8, -0.005) },
      ],
    },
  ],
  'beside a staircase that swings, which a plate parts and a lid touches': [
    'd2q9',
    {
      size: [15, 9],
      omega: 1.9,
      boundaries: { 'y-': { type: 'slip' }, 'y+': lid },
      solids: [{ ...stepped(disc), velocity: swinging(7.3, 6.1, 0.015) }, box({ from: [7.1, -1], to: [7.2, 10] })],
    },
  ],
  'around a turning ball and a block': [
    'd3q19',
    {
      size: [8, 7, 6],
      force: [1e-4, 0, 2e-4],
      boundaries: { 'y-': { type: 'slip' }, 'y+': { type: 'wall', velocity: [0.03, 0, -0.02] } },
      solids: [
        { ...sphere({ centre: [2.3, 3.1, 0.4], radius: 2.2 }), velocity: turning(2.3, 3.1, 0.02) },
        stepped(box({ from: [5, -1, 1], to: [7, 3, 5] })),
      ],
    },
  ],
};

const inlet = (velocity) => ({ type: 'inlet', velocity });

const OPEN = {
  'down a channel with a lid': [
    'd2q9',
    {
      size: [11, 9],
      boundaries: { 'x-': inlet([0.04, 0.01]), 'x+': { type: 'outlet', density: 1.1 }, ...walls('y'), 'y+': lid },
      solids: [{ ...sphere({ centre: [9.6, 3.3], radius: 2.4 }), velocity: turning(9.6, 3.3, 0.01) }],
    },
  ],
  'where open faces meet': [
    'd2q9',
    {
      size: [8, 7],
      boundaries: {
        'x-': inlet({ varies: 'time', at: (t) => [0.03 * Math.cos(t / 5), 0] }),
        'y-': inlet([0.01, 0.02]),
        'x+': { type: 'outlet', density: { varies: 'time', at: (t) => 1 + t / 1000 } },
        'y+': { type: 'outlet', density: 1.02 },
      },
    },
  ],
  'between outlets, with speeds of 2': [
    'd2q25',
    {
      size: [8, 7],
      boundaries: {
        'x-': { type: 'outlet', density: 1.05 },
        'x+': { type: 'outlet' },
        ...walls('y'),
        'y+': { type: 'slip' },
      },
    },
  ],
};

/** Inlets always hold a value, and the others take turns among the conditions. */
function conditions({ boundaries = {}, solids = [] }, choices, turn) {
  const pick = (i) => choices[(i + turn) % choices.length];
  return {
    boundaries: Object.fromEntries(
      Object.entries(boundaries).map(([face, { type }], i) => [face, type === 'inlet' ? choices[0] : pick(i)]),
    ),
    solids: solids.map((_, i) => pick(i)),
  };
}

async function fluidCells(simulation) {
  const { density, scalars } = await simulation.fields();
  const [nx, ny] = simulation.size;
  return [...density.keys()]
    .filter((n) => !simulation.isSolid(n % nx, Math.floor(n / nx) % ny, Math.floor(n / nx / ny)))
    .map((n) => ({ rho: density[n], c: scalars.c[n] }));
}

const total = (items, of) => items.reduce((sum, item) => sum + of(item), 0);
const uneven = (position) => 3 + Math.sin(position[0] + 2 * position[1]);

describe.each(Object.entries({ ...CLOSED, ...OPEN }))('%s', (_, [name, flow]) => {
  test.each([0, 1, 2])('a uniform scalar stays so (%i)', (turn) => {
    const c = { initial: 5, ...conditions(flow, [{ value: 5 }, undefined, { flux: 0 }], turn) };
    return simulate(name, { ...flow, initial: stirred, scalars: { c } }, async (simulation) => {
      await simulation.advance(40);
      expect(Math.max(...(await fluidCells(simulation)).map(({ c }) => Math.abs(c - 5)))).toBeLessThan(1e-13);
    });
  });

  test.each([0, 1, 2])('mass and scalar change by what is reported (%i)', (turn) => {
    const choices = [{ value: inSpace(uneven) }, undefined, { flux: { varies: 'time', at: (t) => 1e-3 * t } }];
    const c = { initial: uneven, ...conditions(flow, choices, turn) };
    const outlets = Object.values(flow.boundaries ?? {}).filter(({ type }) => type === 'outlet');
    const reference = outlets.length === 1 ? outlets[0].density : 1;
    return simulate(name, { ...flow, initial: stirred, scalars: { c } }, async (simulation) => {
      await simulation.advance(10);
      const before = await fluidCells(simulation);
      await simulation.advance(1);
      const [after, { faces, solids }] = [await fluidCells(simulation), await simulation.loads()];
      const change = (of) => total(after, of) - total(before, of);
      expect(total(Object.values(faces), ({ flow }) => flow)).toBeCloseTo(
        change(({ rho }) => rho),
        11,
      );
      expect(total([...Object.values(faces), ...solids], ({ fluxes }) => fluxes.c)).toBeCloseTo(
        change(({ rho, c }) => (rho * c) / reference),
        11,
      );
    });
  });
});

test.each(Object.entries(CLOSED))('a closed box keeps an uneven scalar %s', (_, [name, flow]) =>
  simulate(name, { ...flow, scalars: { c: { initial: uneven } } }, async (simulation) => {
    const amount = async () => total(await fluidCells(simulation), ({ rho, c }) => rho * c);
    const before = await amount();
    await simulation.advance(100);
    expect((await amount()) / before).toBeCloseTo(1, 13);
  }),
);

test('a velocity in products does what the same does whole', async () => {
  const stateWith = (velocity) =>
    simulate(
      'd2q9',
      { size: [14, 12], solids: [{ ...disc, velocity }], scalars: { c: { initial: uneven } } },
      async (simulation) => {
        await simulation.advance(15);
        return simulation.populations();
      },
    );
  const [whole, apart] = [await stateWith(swinging(7.3, 6.1, 0.01)), await stateWith(withProducts(7.3, 6.1, 0.01))];
  expect(largestDifference(whole, apart)).toBeLessThan(1e-14);
});

test.each([
  ['faces', { size: [6, 3], boundaries: walls('x', 'y') }],
  ['solids', { size: [6, 5], boundaries: walls('x'), solids: [stepped(box({ from: [-1, 3], to: [7, 5] }))] }],
])('a slit between %s conducts over its whole width, at any diffusivity', async (_, flow) => {
  for (const rate of [0.4, 1.8]) {
    const c = { initial: 0, boundaries: { 'x-': { value: 1 }, 'x+': { value: 0 } } };
    await simulate('d2q9', { ...flow, parameters: { omega_c: rate }, scalars: { c } }, async (simulation) => {
      await simulation.advance(6000);
      const diffusivity = (1 / rate - 1 / 2) / 3;
      expect((await simulation.loads()).faces['x-'].fluxes.c / diffusivity).toBeCloseTo(3 / 6, 7);
    });
  }
});

test.each([
  ['a disc', 'd2q9', sphere({ centre: [12, 12], radius: 10 }), 2 * Math.PI * 10],
  ['a small disc', 'd2q9', sphere({ centre: [12.3, 11.6], radius: 4.4 }), 2 * Math.PI * 4.4],
  ['a square', 'd2q9', box({ from: [4, 5], to: [10, 11] }), 24],
  ['a round hole', 'd2q9', outside(sphere({ centre: [12, 12.2], radius: 7.7 })), 2 * Math.PI * 7.7],
  ['a square hole', 'd2q9', outside(box({ from: [4, 5], to: [12, 13] })), 32],
  ['a ball', 'd3q19', sphere({ centre: [8.2, 8, 7.7], radius: 6 }), 4 * Math.PI * 36],
  ['a cube', 'd3q19', box({ from: [4, 4, 4], to: [12, 12, 12] }), 6 * 64],
])('a flux is for the true area of %s, as a staircase too', async (_, name, solid, area) => {
  const size = name === 'd2q9' ? [24, 24] : [16, 16, 16];
  for (const own of [solid, stepped(solid)]) {
    const flow = { size, solids: [own], scalars: { c: { solids: [{ flux: 1e-3 }] } } };
    await simulate(name, flow, async (simulation) => {
      await simulation.advance(1);
      const [{ fluxes }] = (await simulation.loads()).solids;
      expect(Math.abs(fluxes.c / 1e-3 / area - 1)).toBeLessThan(0.05);
    });
  }
});
