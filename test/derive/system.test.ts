/** Schemes that reach past one set of populations, each against a few plain lines of its textbook form. */
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../common/random.ts';
import { MODULAR, scramble } from '../../derive/algebra/arithmetic.ts';
import { deriveKernel } from '../../derive/codegen/kernel.ts';
import { checked } from '../../derive/compiler/check.ts';
import { evaluate } from '../../derive/compiler/graph/evaluate.ts';
import { expectedValues } from '../../derive/compiler/system/expected.ts';
import { wholeCollision } from '../../derive/compiler/system/index.ts';
import { builtinScheme, builtinText, parseScheme } from '../../derive/frontend/builtin.ts';
import { couple } from '../../derive/frontend/couple.ts';
import { warningsOf } from '../../derive/frontend/warnings.ts';
import { derivationOf } from '../../derive/tools/document/derivation.ts';
import { createSimulation } from '../../runtime/index.ts';
import { example } from './support.ts';
import { expectReadBack } from './tools/audit/latex/support.ts';

const d2q9 = (text) => parseScheme(`${builtinText('d2q9')}\n${text}`);
const { velocities: E, weights: W } = deriveKernel(builtinScheme('d2q9'));
const N = 4;
const OMEGA = 1.37;
const FORCE = [2e-3, -1e-3];

const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const sum = (values) => values.reduce((a, b) => a + b, 0);
const moment = (f, of) => sum(f.map((value, i) => value * of(...E[i])));
const momentum = (f) => [moment(f, (x) => x), moment(f, (_, y) => y)];
const feq = (rho, u) => E.map((e, i) => W[i] * rho * (1 + 3 * dot(e, u) + 4.5 * dot(e, u) ** 2 - 1.5 * dot(u, u)));
const guo = (u, F) => E.map((e, i) => W[i] * (3 * (dot(e, F) - dot(u, F)) + 9 * dot(e, u) * dot(e, F)));
const velocity = (f, F) => momentum(f).map((j, a) => (j + F[a] / 2) / sum(f));

function bgk(f, F, omega = OMEGA) {
  const u = velocity(f, F);
  return feq(sum(f), u).map((eq, i) => f[i] + omega * (eq - f[i]) + (1 - omega / 2) * guo(u, F)[i]);
}

/** Three steps of a random state. `collide` gets a cell's sets, and a stencil over those of its neighbours. */
async function gap(scheme, collide, flow = {}) {
  const kernel = deriveKernel(scheme);
  const [random, sets] = [seededRandom(3), kernel.velocities.length / 9];
  let cells = Array.from({ length: N * N }, () =>
    Array.from({ length: sets }, () => W.map((w) => w * (0.9 + 0.2 * random()))),
  );
  const stored = () => cells.flatMap((cell) => cell.flat().map((value, i) => value - (W[i] ?? 0)));
  const simulation = await createSimulation(
    kernel,
    { size: [N, N], omega: OMEGA, force: FORCE, ...flow },
    { backend: 'ts' },
  );
  await simulation.restore(0, () => Float64Array.from(stored()));
  await simulation.advance(3);
  const beside = (n, [x, y], sign) => (((n % N) + sign * x + N) % N) + N * ((Math.floor(n / N) + sign * y + N) % N);
  for (let step = 0; step < 3; step++) {
    const post = cells.map((cell, n) => {
      const stencil = (of, factor) =>
        sum(E.map((e, i) => 3 * W[i] * factor(e) * (of(...cells[beside(n, e, 1)]) - of(...cell))));
      const near = {
        gradient: (of) => [0, 1].map((a) => stencil(of, (e) => e[a])),
        laplacian: (of) => stencil(of, () => 2),
        n,
      };
      return collide(cell, near);
    });
    cells = cells.map((cell, n) => cell.map((_, set) => E.map((e, i) => post[beside(n, e, -1)][set][i])));
  }
  const [computed, expected] = [await simulation.populations(), stored()];
  return Math.max(...expected.map((value, i) => Math.abs(value - computed[i])));
}

/** The rate at which the viscosity of a cell's strain rate is the one that the rate gives, by bisection. */
function rateFor(f, viscosity) {
  const u = velocity(f, FORCE);
  const neq = f.map((value, i) => value - feq(sum(f), u)[i] + guo(u, FORCE)[i] / 2);
  const stress = Math.sqrt(
    2 * (moment(neq, (x) => x * x) ** 2 + moment(neq, (_, y) => y * y) ** 2 + 2 * moment(neq, (x, y) => x * y) ** 2),
  );
  let [low, high] = [1e-9, 2];
  for (let i = 0; i < 80; i++) {
    const omega = (low + high) / 2;
    if ((1 / omega - 0.5) / 3 > viscosity((1.5 * omega * stress) / sum(f), sum(f))) low = omega;
    else high = omega;
  }
  return low;
}

const NU0 = (1 / OMEGA - 0.5) / 3;

describe('a viscosity is solved for', () => {
  test.each([
    ['models: [smagorinsky]', {}, (s) => NU0 + 0.01 * s],
    ['models: [power-law]', { n: 0.4 }, (s) => Math.min(10, NU0 * s ** -0.6)],
    ['models: [power-law]', { n: 1.8 }, (s) => Math.max(1e-4, NU0 * s ** 0.8)],
    [
      'models: [carreau]',
      { lambda: 50, n: 0.35, nu_inf: 0.01 },
      (s) => 0.01 + (NU0 - 0.01) * (1 + (50 * s) ** 2) ** -0.325,
    ],
    ['models: [bingham]', { yield_stress: 4e-3 }, (s, rho) => Math.min(100, NU0 + 4e-3 / (rho * s))],
    [
      'models: [casson]',
      { yield_stress: 4e-3 },
      (s, rho) => Math.min(100, (NU0 ** 0.5 + (4e-3 / (rho * s)) ** 0.5) ** 2),
    ],
    ['models: [carreau, smagorinsky]', { lambda: 50, Cs: 0.5 }, (s) => NU0 * (1 + (50 * s) ** 2) ** -0.25 + 0.25 * s],
    ['let: {cross: 1 + (30*strain)^0.8}\nviscosity: nu0/cross', {}, (s) => NU0 / (1 + (30 * s) ** 0.8)],
    ['viscosity: nu0*(2 - tanh(40*max(strain, 0.002)))', {}, (s) => NU0 * (2 - Math.tanh(40 * Math.max(s, 0.002)))],
  ])('%s %j', async (text, parameters, viscosity) => {
    const collide = ([f]) => [bgk(f, FORCE, rateFor(f, viscosity))];
    expect(await gap(d2q9(`collision: srt\n${text}`), collide, { parameters })).toBeLessThan(1e-11);
  });
});

const unforced = (f, u) => feq(sum(f), u).map((eq, i) => f[i] + OMEGA * (eq - f[i]));
const before = (f, share) => momentum(f).map((j, a) => (j + share * FORCE[a]) / sum(f));
const psi = (f) => 1 - Math.exp(-sum(f));
const LINEAR = 'w*NAME*(1 + 3*(x*ux + y*uy))';

test.each([
  [
    'the exact difference',
    'forcing: exact-difference',
    ([f]) => [
      unforced(f, before(f, 0)).map((value, i) => value + feq(sum(f), before(f, 1))[i] - feq(sum(f), before(f, 0))[i]),
    ],
  ],
  ['a shifted velocity', 'forcing: shift', ([f]) => [unforced(f, before(f, 1 / OMEGA))]],
  [
    'a force that is linear in the velocity',
    'let: {drag: 0.3*rho}\nforce: [0.2*rho*uy - drag*ux, -0.2*rho*ux - drag*uy + 1e-3]',
    ([f]) => {
      let F = FORCE;
      for (let i = 0; i < 60; i++) {
        const [x, y] = velocity(f, F).map((part) => part * sum(f));
        F = [FORCE[0] + 0.2 * y - 0.3 * x, FORCE[1] - 0.2 * x - 0.3 * y + 1e-3];
      }
      return [bgk(f, F)];
    },
  ],
  [
    "Shan and Chen's force",
    'let: {psi: 1 - exp(-rho)}\nforce: [psi*dx(psi), psi*dy(psi)]',
    ([f], { gradient }) => [
      bgk(
        f,
        gradient(psi).map((slope, a) => FORCE[a] + psi(f) * slope),
      ),
    ],
  ],
  [
    'sums over the populations',
    'let: {off: f - feq}\nrates: {shear: omega/(1 + 50*sum(off^2/feq) + abs(sum(x*y*f)))}',
    ([f]) => {
      const off = feq(sum(f), velocity(f, FORCE)).map((eq, i) => (f[i] - eq) ** 2 / eq);
      return [bgk(f, FORCE, OMEGA / (1 + 50 * sum(off) + Math.abs(moment(f, (x, y) => x * y))))];
    },
  ],
  [
    'two scalars that act on the flow and on each other',
    `let: {mu: A^3 - 0.1*laplacian(A)}
force: [0.01*mu*dx(A), 0.01*B*spread]
scalars:
  A: {collision: srt, equilibrium: ${LINEAR.replace('NAME', 'A')}, rates: {diffusion: 1/(0.6 + B^2*rho)}}
  B: {collision: srt, equilibrium: ${LINEAR.replace('NAME', 'B')}, let: {spread: m_xx + dy(m_y)}, sources: {1: -0.1*A*B}}`,
    ([f, g, h], { gradient, laplacian }) => {
      const [A, B, ofA] = [sum(g), sum(h), (_, own) => sum(own)];
      const spread = moment(h, (x) => x * x) + gradient((_, __, own) => momentum(own)[1])[1];
      const F = [FORCE[0] + 0.01 * (A ** 3 - 0.1 * laplacian(ofA)) * gradient(ofA)[0], FORCE[1] + 0.01 * B * spread];
      const relaxed = (own, omega) =>
        own.map((value, i) => value + omega * (W[i] * sum(own) * (1 + 3 * dot(E[i], velocity(f, F))) - value));
      // A source of the zeroth raw moment alone lands on the population at rest.
      const reacted = relaxed(h, OMEGA).map((value, i) => value - (dot(E[i], E[i]) === 0 ? 0.1 * A * B : 0));
      return [bgk(f, F), relaxed(g, 1 / (0.6 + B * B * sum(f))), reacted];
    },
  ],
])('%s', async (_, text, collide) => {
  expect(await gap(d2q9(`collision: srt\n${text}`), collide)).toBeLessThan(1e-14);
});

test('an input has a value for each cell', async () => {
  const porous = Float64Array.from({ length: N * N }, (_, n) => n / 7);
  const collide = ([f], { n }) => {
    const drag = (porous[n] * NU0) / 2;
    return [
      bgk(
        f,
        momentum(f).map((j, a) => (FORCE[a] - drag * j) / (1 + drag / 2)),
      ),
    ];
  };
  const flow = { parameters: { permeability: 2 }, inputs: { porous } };
  expect(await gap(d2q9('collision: srt\nmodels: [brinkman]'), collide, flow)).toBeLessThan(1e-14);
});

test('a scalar that follows the flow takes c times its populations, and turns the rest round', async () => {
  const scheme = couple(d2q9('collision: srt'), {
    scalars: { c: { diffusivity: 0.05, scheme: 'flow', source: '-0.2*c' } },
  });
  const collide = ([f, g]) => {
    const [c, post] = [sum(g) / sum(f), bgk(f, FORCE)];
    const back = E.map(([x, y]) => E.findIndex((e) => e[0] === -x && e[1] === -y));
    return [post, back.map((j, i) => c * (1 - 0.2 * 0.9) * post[i] + (1 / 0.65 - 1) * (g[j] - c * f[j]))];
  };
  expect(await gap(scheme, collide)).toBeLessThan(1e-14);
});

test("KBC's rate is that of its paper", async () => {
  const collide = ([f]) => {
    const eq = E.map((e) =>
      e.reduce((product, step, a) => {
        const u = velocity(f, [0, 0])[a];
        return product * (step === 0 ? 2 / 3 - u * u : (1 / 3 + u * u + step * u) / 2);
      }, sum(f)),
    );
    const neq = f.map((value, i) => value - eq[i]);
    const [normal, shear] = [moment(neq, (x, y) => x * x - y * y), moment(neq, (x, y) => x * y)];
    const ds = E.map(([x, y]) => ((x * x - y * y) * normal + x * y * shear) / 4);
    const dh = neq.map((value, i) => value - ds[i]);
    const [beta, product] = [OMEGA / 2, (a) => sum(a.map((value, i) => (value * dh[i]) / eq[i]))];
    const gamma = 1 / beta - ((2 - 1 / beta) * product(ds)) / product(dh);
    return [f.map((value, i) => value - beta * (2 * ds[i] + gamma * dh[i]))];
  };
  expect(await gap(d2q9('collision: raw\nmodels: [kbc]'), collide, { force: [0, 0] })).toBeLessThan(1e-14);
});

test.each(['central', 'raw', 'trt', 'cumulant'])(
  'under %s, the forcings that shift add the momentum and the energy of the force',
  async (collision) => {
    for (const forcing of ['exact-difference', 'shift']) {
      const simulation = await createSimulation(
        deriveKernel(builtinScheme('d2q9', { collision, forcing })),
        { size: [1, 1], omega: 1, force: FORCE },
        { backend: 'ts' },
      );
      const f = feq(1.1, [0.05, 0.02]);
      await simulation.restore(0, () => Float64Array.from(f, (value, i) => value - W[i]));
      await simulation.advance(1);
      const [post, u] = [Array.from(await simulation.populations(), (value, i) => value + W[i]), before(f, 1)];
      for (const [a, j] of momentum(post).entries()) expect(j).toBeCloseTo(1.1 * u[a], 14);
      expect(moment(post, (x, y) => x * y)).toBeCloseTo(1.1 * u[0] * u[1], 14);
    }
  },
);

test('a listed moment is conserved, and gains its source in full', async () => {
  const scheme = d2q9('conserves: [1, x, y, x^2 + y^2]\nsources: {x^2 + y^2: 1e-3*rho}');
  const simulation = await createSimulation(deriveKernel(scheme), { size: [1, 1], omega: OMEGA }, { backend: 'ts' });
  const f = W.map((w, i) => w * (1 + 0.1 * Math.sin(i)));
  await simulation.restore(0, () => Float64Array.from(f, (value, i) => value - W[i]));
  await simulation.advance(1);
  const post = Array.from(await simulation.populations(), (value, i) => value + W[i]);
  const energy = (own) => moment(own, (x, y) => x * x + y * y);
  expect(energy(post) - energy(f)).toBeCloseTo(1e-3 * sum(f), 14);
});

test('the exact check notices sets that are wrongly joined', () => {
  const schemeWith = (force) => d2q9(`force: [${force}, 0]\nscalars: {A: {}, B: {}}`);
  const variant = { shearOnly: true, forced: true };
  const check = (built, meant) => {
    const program = wholeCollision(schemeWith(built), variant, { form: 'fast', departures: false });
    const claims = evaluate(program, MODULAR, scramble);
    return checked(
      program,
      expectedValues(schemeWith(meant), variant, (name) => claims.get(name)).collision,
      [],
      'a test',
    );
  };
  expect(() => check('-A*ux', '-A*ux')).not.toThrow();
  expect(() => check('-B*ux', '-A*ux')).toThrow(/differs from its definition/);
  expect(() => check('-A*m_x/rho', '-A*ux')).toThrow(/differs from its definition/);
});

test("a user's own name wins over a newer one of the language, but not inside a built-in model", () => {
  const { parameters, signature } = deriveKernel(
    d2q9('parameters: {f: 0.1}\nlet: {strain: 2*f, nu0: strain}\nrates: {bulk: 1 + nu0}\nmodels: [kbc, smagorinsky]'),
  );
  expect(Object.keys(parameters)).toEqual(['Cs', 'f']);
  expect(signature).not.toBe(deriveKernel(d2q9('models: [kbc, smagorinsky]')).signature);
});

test('a derivative that nothing uses asks for no neighbours', () => {
  expect(deriveKernel(d2q9('let: {idle: dx(rho)}')).neighbours).toBeUndefined();
});

test.each([
  ['force: [dx(dx(rho)), 0]', /^force\[0\]: it takes a derivative of a derivative/],
  [
    'let: {slope: dy(rho)}\nrates: {bulk: 1 + laplacian(slope^2)}',
    /^rates.bulk: it takes a derivative of a derivative/,
  ],
  ['force: [dx(ux), 0]', /^force\[0\]: it takes a derivative of a derivative: the velocity has half of the force/],
  ['force: [-ux*abs(ux), 0]', /^force: it cannot be solved for the velocity/],
  ['force: [k_xy, 0]', /^force: it cannot be solved for the velocity/],
  ['force: [1]', /^force: needs 2 entries/],
  ['force: [1, 0]\nforcing: none', /^force: the scheme has "forcing: none"/],
  ['force: [dz(rho), 0]', /^force\[0\]: the lattice has no z axis/],
  ['viscosity: nu0 - strain', /^viscosity: it has no solution.*(negative|falls)/],
  ['viscosity: nu0/strain^2', /^viscosity: it has no solution.*the stress falls/],
  ['viscosity: nu0\nrates: {shear: 1}', /^viscosity: it sets the shear rate, and so does rates.shear/],
  ['rates: {bulk: f}', /^rates.bulk: f has a meaning in a sum alone/],
  ['let: {off: f - feq}\nrates: {bulk: off}', /^rates.bulk: off depends on x, y, z, w or f/],
  ['equilibrium: w*sum(feq)', /^equilibrium: a circle of definitions/],
  ['scalars: {T: {rates: {diffusion: Q}}}', /^scalars.T.rates.diffusion: unknown name "Q"/],
  ['scalars: {T: {velocities: [0, 1, -1]}}', /^scalars.T: velocities: they need 2 components/],
  ['scalars: {T: {equilibrium: w*rho}}', /^scalars.T.equilibrium: it does not keep mass/],
  ['parameters: {T: 1}\nscalars: {T: {}}', /^scalars.T: a parameter, an input or another scalar has this name/],
  [
    'let: {a: kpost_xx}\nscalars: {T: {rates: {diffusion: a}}}',
    /^scalars.T.rates.diffusion: it uses a moment after the collision/,
  ],
  ['parameters: {a: {default: 1, unit: mPa}}', /^parameters.a.unit: "mPa" is not a product of the SI units/],
  ['conserves: [1, x]', /^conserves: the list needs 1, and then either all of x and y/],
  ['conserves: [1, x, y, x^2]', /^conserves: x\^2 is not one of the moments/],
  ['collision: srt\nconserves: [1, x, y, x*y]', /^conserves: it does not keep x\*y/],
  ['walls: {rho: 1}', /^walls.rho: no dx, dy, dz or laplacian takes this/],
])('refuses %j', (text, message) => expect(() => d2q9(text)).toThrow(message));

test.each([
  [
    'let: {gamma: sum((f - feq)*x*y)/sum((f - feq)^2)}\nrates: {bulk: 1 + gamma}',
    /^let.gamma: it is 0\/0 in a fluid at rest/,
  ],
  ['sources: {x: -0.1*ux}', /^sources.x: it takes the place of the force/],
])('warns of %j', (text, message) => expect(warningsOf(d2q9(text))).toEqual([expect.stringMatching(message)]));

test('the recursive regularised example is the central collision with Hermite moments', async () => {
  const moments = 'moments: [1, x, y, x*y, x^2 - y^2, x^2 + y^2, x^2*y, x*y^2, (3*x^2 - 1)*(3*y^2 - 1)]';
  const lattice = `velocities: ${JSON.stringify(example('recursive-regularised').velocities)}`;
  const schemes = [
    example('recursive-regularised'),
    parseScheme(`${lattice}\n${moments}\nattractor: maxwellian\nrates: {bulk: omega}`),
  ];
  const [recursive, central] = schemes.map((scheme) =>
    evaluate(
      wholeCollision(scheme, { shearOnly: true, forced: false }, { form: 'fast', departures: false }),
      MODULAR,
      scramble,
    ),
  );
  expect(recursive).toEqual(central);
});

test('the derivation shows the force, the stencils and the table of each scalar', () => {
  const scheme = d2q9(
    'let: {mu: T^3}\nforce: [0, mu*dy(T)]\nscalars: {T: {let: {D: 0.1*rho}, rates: {diffusion: 1/(3*D + 1/2)}, sources: {1: -T/8}}}',
  );
  const { force, derivatives, scalars, formulas } = derivationOf(scheme);
  expect(force).toEqual(['0', 'dy_T*mu']);
  expect(derivatives.dy_T.weights).toEqual(E.map(([x, y]) => (y === 0 ? '0' : `${y}/${x === 0 ? 3 : 12}`)));
  expect(scalars.T.table[0]).toEqual({ moment: '1', rate: '0', attractor: 'T', source: '-(1/8)*T' });
  expect(formulas).toMatchObject({ mu: 'T^3', D: '(1/10)*rho' });
  expectReadBack(scheme);
});
