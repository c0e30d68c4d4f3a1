// Plays a user's code to identify, in the same process.
import { expect } from 'vitest';
import { seededRandom } from '../../../../common/random.ts';
import { REAL } from '../../../../derive/algebra/arithmetic.ts';
import { calculate } from '../../../../derive/algebra/calculation.ts';
import { standInFor } from '../../../../derive/compiler/forms/interface.ts';
import { createScheme } from '../../../../derive/frontend/create.ts';
import { definitionOf, formulasIn } from '../../../../derive/method/definition.ts';
import { questionsOf } from '../../../../derive/tools/identify/cells/questions.ts';
import { identify, interview, questionsFor } from '../../../../derive/tools/identify/index.ts';
import { gap } from '../../support.ts';

/** `collide` takes the populations and the force. */
export function answersOf(scheme, collide, print = String, questions = questionsFor(scheme)) {
  const q = scheme.velocities.length;
  const cells = questions
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  return cells
    .map((cell) =>
      collide(cell.slice(0, q), cell.slice(q))
        .map((value) => print(value))
        .join(' '),
    )
    .join('\n');
}

export const identified = (scheme, collide, print) => identify(scheme, answersOf(scheme, collide, print));

/** As with `--command`, it may be asked twice. */
export const interviewed = (scheme, collide, print) =>
  interview(scheme, async (questions) => answersOf(scheme, collide, print, questions));

const CODE = {
  constant: (value) => `(${REAL.constant(value)})`,
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - (${b})`,
  multiply: (a, b) => `(${a}) * (${b})`,
  reciprocal: (a) => `(1 / (${a}))`,
  call: (name, operands) => (name === 'step' ? `Number(${operands} >= 0)` : `Math.${name}(${operands})`),
};

/** A scheme's defining formulas as a function, which takes far less time to make than its kernel. */
export function definedCollision(scheme, omega) {
  const formulas = formulasIn(definitionOf(scheme));
  const variant = { shearOnly: !Array.isArray(omega), forced: scheme.carried || scheme.forcing !== 'none' };
  const lines = new Map();
  const input = (name) => {
    if (/^f\d/.test(name)) return `f[${name.slice(1)}]`;
    if (/^[Fu][xyz]$/.test(name)) return `force[${'xyz'.indexOf(name[1])}]`;
    return scheme.parameters.get(name) ?? omega[name.slice('omega'.length)] ?? omega;
  };
  const define = (name) => {
    if (!lines.has(name)) {
      const meaning = formulas.get(name) ?? standInFor(scheme, variant, name);
      lines.set(
        name,
        `const ${name} = ${typeof meaning === 'string' ? input(meaning) : calculate(meaning, CODE, define)};`,
      );
    }
    return name;
  };
  const posts = scheme.velocities.map((_, i) => define(`post${i}`));
  return new Function('f', 'force', `${[...lines.values()].join('\n')}\nreturn [${posts}];`);
}

/** The scheme that was found does what the code does, in cells that were not asked. */
export function expectReproduced({ scheme: file, omega }, collide, tolerance = 1e-11) {
  const scheme = createScheme(file);
  const found = definedCollision(scheme, omega);
  const random = seededRandom(7);
  for (const cell of questionsOf(scheme).wild.forced.slice(0, 3)) {
    const f = cell.f.map((value) => value * (0.8 + 0.4 * random()));
    expect(gap(found(f, cell.force), collide(f, cell.force))).toBeLessThan(tolerance);
  }
}

/** A BGK as people write it. `step` gives a population from its parts. */
export function handWritten({ velocities, weights }, step) {
  const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
  return (f, force) => {
    const rho = f.reduce((sum, value) => sum + value);
    const j = force.map((_, axis) => f.reduce((sum, value, i) => sum + value * velocities[i][axis], 0));
    const speed = (share) => j.map((value, axis) => (value + share * force[axis]) / rho);
    return velocities.map((e, i) => {
      const w = weights[i].valueOf();
      const feq = (share, u = speed(share)) => w * rho * (1 + 3 * dot(e, u) + 4.5 * dot(e, u) ** 2 - 1.5 * dot(u, u));
      const guo = (share, u = speed(share)) =>
        w * (3 * dot(e, force) - 3 * dot(u, force) + 9 * dot(e, u) * dot(e, force));
      return step({
        f: f[i],
        feq,
        guo,
        simple: 3 * w * dot(e, force),
        he: (3 * (dot(e, force) - dot(speed(0.5), force))) / rho,
      });
    });
  };
}
