// Solvers drawn at random, right and wrong, and what identify must say of each.
import { expect } from 'vitest';
import { seededRandom } from '../../../../common/random.ts';
import { schemeOf } from '../../support.ts';
import { solverOf } from './solver.ts';
import { expectReproduced, interviewed } from './support.ts';

const dot = (a, b) => a.reduce((total, value, k) => total + value * b[k], 0);

export const PRINTS = {
  double: String,
  single: (value) => Math.fround(value).toPrecision(9),
  'six decimals': (value) => value.toFixed(6),
  'seven digits': (value) => value.toExponential(6),
};

/** Given Cs², each gives the relaxation time. */
export const EDDIES = {
  exact: (c) => (tau, stress, rho) => (tau + Math.sqrt(tau ** 2 + (18 * Math.SQRT2 * c * stress) / rho)) / 2,
  'no density': (c) => (tau, stress) => (tau + Math.sqrt(tau ** 2 + 18 * c * stress)) / 2,
  explicit: (c) => (tau, stress, rho) => tau + (4.5 * Math.SQRT2 * c * stress) / (rho * tau),
  hou: (c) => (tau, stress) => tau + (Math.sqrt(((tau - 0.5) / 3) ** 2 + 18 * c * stress) - (tau - 0.5) / 3) / 2,
};

export const magic = (product) => (order, shear) => (order % 2 === 0 ? shear : 1 / (0.5 + product / (1 / shear - 0.5)));

function drawer(seed) {
  const random = seededRandom(7919 * seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const between = (low, high) => Number((low + (high - low) * random()).toFixed(pick([2, 3, 12])));
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { random, pick, between, shuffled };
}

function orderFor({ pick, shuffled }, lattice) {
  const { velocities, axes } = schemeOf(lattice);
  const [places, signs] = [shuffled([...axes.keys()]), axes.map(() => pick([1, -1]))];
  return pick([
    velocities,
    velocities.map((velocity) => places.map((from, a) => signs[a] * velocity[from] + 0)),
    shuffled(velocities).sort((a, b) => dot(a, a) - dot(b, b)),
    shuffled(velocities),
  ]);
}

function flowFor(draw, lattice) {
  const { pick, between } = draw;
  const own = [between(0.6, 1.9), between(0.6, 1.9), between(0.6, 1.9), 1, 1];
  const rateOf = (order) => own[order - 2];
  const forces = [undefined, 'guo', 'guo', 'exact-difference', 'luo', 'simple', 'buick'];
  const eddy = pick(Object.keys(EDDIES));
  const collisions = {
    bgk: { force: pick([...forces, 'shift']), incompressible: pick([false, false, true]) },
    trt: { force: pick(forces), rateOf: magic(pick([3 / 16, 1 / 4])), incompressible: pick([false, true]) },
    mrt: { force: pick([...forces, 'shift']), frame: pick(['raw', 'weighted', 'plain']), rateOf },
    central: { force: pick([undefined, 'dealiased', 'guo']), frame: 'central', equilibrium: 'maxwellian', rateOf },
    [`smagorinsky, ${eddy}`]: {
      ...pick([{}, { rateOf: magic(3 / 16) }, { frame: 'weighted', rateOf }]),
      force: pick([undefined, 'guo', 'guo', 'exact-difference']),
      eddy: EDDIES[eddy](between(0.1, 0.2) ** 2),
      plainStress: pick([false, true]),
    },
    kbc: {
      kbc: pick([2, 2, 3]),
      ...pick([
        { force: pick([undefined, 'guo', 'exact-difference']) },
        { force: pick([undefined, 'dealiased']), frame: 'central', equilibrium: 'maxwellian' },
      ]),
    },
    limiter: {
      force: pick([undefined, 'dealiased']),
      frame: 'central',
      equilibrium: 'maxwellian',
      rateOf,
      limiter: 0.01,
    },
  };
  const name = lattice === 'd1q3' ? 'bgk' : pick(Object.keys(collisions));
  return { name, ...collisions[name] };
}

function scalarFor({ pick, between }, lattice) {
  const rate = between(0.6, 1.9);
  return {
    name: 'scalar',
    isScalar: true,
    cs2: pick([undefined, '1/4', '2/7', between(0.15, 0.33)]),
    ...pick([{ equilibrium: 'linear' }, { equilibrium: 'quadratic' }, { equilibrium: 'maxwellian', frame: 'central' }]),
    ...(lattice === 'd2q9' && { cs2: undefined }),
    rateOf: pick([undefined, () => rate]),
  };
}

export function rightSolver(seed, lattices) {
  const draw = drawer(seed);
  const lattice = draw.pick(lattices);
  const isScalar = schemeOf(lattice).carried || (lattice === 'd2q9' && draw.random() < 0.1);
  return {
    lattice,
    order: orderFor(draw, lattice),
    omega: draw.between(1.05, 1.95),
    precision: draw.pick(Object.keys(PRINTS)),
    ...(isScalar ? scalarFor : flowFor)(draw, lattice),
  };
}

export const added = (term) => ({
  equilibrium: (feq, cell) => feq.map((value, i) => value + cell.w[i] * term(cell.e[i], cell)),
});
/** The third moments' share of the velocity, which leaves mass and momentum alone. */
export const heatFlux = (c, { u }) =>
  dot(
    c,
    u.map((speed, a) => (3 * c[a] ** 2 - 1 - (3 * dot(c, c) - c.length)) * speed),
  );
const stress = (c, { u }) => 4.5 * dot(c, u) ** 2 - 1.5 * dot(u, u);
const inOne = (place, change) => ({
  equilibrium: (feq, cell) => {
    const i = cell.e.findIndex((c) => `${c}` === `${schemeOf(place.lattice).velocities.at(place.at)}`);
    return feq.with(i, change(feq[i], cell.e[i], cell.w[i], cell));
  },
});

/** All but the last two keep the symmetry of the lattice. */
function typosFor({ pick, between }, { lattice, isScalar, force }) {
  const size = pick([1, -1]) * between(0.1, 0.6);
  const place = { lattice, at: pick([1, 2, -1]) };
  const general = {
    'the linear term': added((c, { rho, u }) => size * rho * dot(c, u)),
    'one weight': inOne(place, (value) => value * (1 + size / 4)),
    'one sign': inOne(place, (value, c, w, { rho, u }) => value - 6 * w * rho * dot(c, u)),
  };
  if (isScalar) return { ...general, 'the rate along x': { rates: (rates) => rates.with(1, rates[1] * 0.9) } };
  return {
    'the stress': added((c, cell) => size * cell.rho * stress(c, cell)),
    'the density in the stress': added((c, cell) => (1 - cell.rho) * stress(c, cell) * size),
    'the term in u^2': added((_, { rho, u }) => size * rho * dot(u, u)),
    'the density in the rates': { rates: (rates, { rho }) => rates.map((rate) => rate / (1 + size * (rho - 1))) },
    ...(lattice !== 'd1q3' && {
      'the heat flux': added((c, cell) => size * cell.rho * heatFlux(c, cell)),
      'the cubic terms': added((c, cell) => 9 * size * cell.rho * dot(cell.u, cell.u) * heatFlux(c, cell)),
      'the rate of the normal stresses': {
        rates: (rates, { isShear, moments }) =>
          rates.map((rate, k) => (isShear[k] && moments[k].polynomial.terms.length > 1 ? 0.9 * rate : rate)),
      },
    }),
    ...(force &&
      force !== 'shift' && {
        'the size of the source': { source: (source) => source.map((value) => value * (1 + size)) },
      }),
    ...(force === 'guo' && {
      'the source in the stress': {
        source: (source, { e, w, u, F }) =>
          source.map((value, i) => value + size * w[i] * (9 * dot(e[i], u) * dot(e[i], F) - 3 * dot(u, F))),
      },
    }),
    ...general,
  };
}

export function wrongSolver(seed, lattices) {
  const spec = rightSolver(seed + 100_000, lattices);
  const draw = drawer(seed);
  const [fault, typo] = draw.pick(Object.entries(typosFor(draw, spec)));
  return { ...spec, fault, typo };
}

export function titleOf({ lattice, name, frame, force, precision, fault }) {
  return [lattice, name, frame, force, precision, fault].filter(Boolean).join(', ');
}

export const resultFor = (spec) => interviewed(schemeOf(spec.lattice), solverOf(spec), PRINTS[spec.precision]);

/** It is a match, in its own order, and the file does what the solver does at another rate too. */
export async function expectRecognised(spec) {
  const result = await resultFor(spec);
  expect(result).toMatchObject({ verdict: 'match', notes: [] });
  expect(result.omega).toBeCloseTo(spec.omega, 4);
  const { velocities } = result.scheme;
  if (spec.force || spec.isScalar) expect(velocities).toEqual(spec.order);
  const tolerance = spec.precision === 'double' ? 1e-10 : 3e-5;
  for (const omega of [spec.omega, 1.23])
    expectReproduced({ ...result, omega }, solverOf({ ...spec, omega }), tolerance);
}
