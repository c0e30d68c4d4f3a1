// Runs derived kernels on single cells, and makes the cells.
import { join } from 'node:path';
import fc from 'fast-check';
import { memo } from '../../common/memo.ts';
import { deriveKernel } from '../../derive/codegen/kernel.ts';
import { builtinNames, builtinScheme, builtinText, parseScheme } from '../../derive/frontend/builtin.ts';
import { readScheme } from '../../derive/frontend/read.ts';
import { rateRoles } from '../../derive/method/symbols.ts';
import { createSimulation } from '../../runtime/index.ts';
import { collideCell } from '../../runtime/simulation/cell.ts';
import { using } from '../support/backends.ts';
import { ROOT } from '../support/cli.ts';

export const SEEDED = { seed: 20_11, numRuns: 25 };

/** `d3q27 attractor=maxwellian`. Derivations are kept per scheme, so tests share theirs. */
export const schemeOf = memo((words) => {
  const [name, ...options] = words.split(' ');
  return builtinScheme(name, Object.fromEntries(options.map((option) => option.split('='))));
});

/** A built-in scheme with more lines in its file, as in `d2q9; spacing: [1, 1/2]; collision: raw`. */
export const schemeWith = memo((text) => {
  const [name, ...lines] = text.split('; ');
  return parseScheme(builtinText(name) + lines.join('\n'));
});

export const FLOW_LATTICES = builtinNames().filter((name) => !/^conserves: mass/m.test(builtinText(name)));

/** The emitted TypeScript as a function of whole populations. `omega` is the shear rate or a list of rates. */
export const colliderOf = memo((scheme) => {
  const kernel = deriveKernel(scheme);
  const rowOf = memo((shearOnly) => kernel.ts({ shearOnly, forced: kernel.takesForce }));
  return (f, omega, force = scheme.axes.map(() => 0)) => {
    const memory = Float64Array.from([...f.map((value, i) => value - kernel.weights[i]), ...f, ...force]);
    rowOf(!Array.isArray(omega))(memory, Uint32Array.from(memory.keys()), 1, Float64Array.from([omega].flat()), 0);
    return kernel.weights.map((weight, i) => weight + memory[f.length + i]);
  };
});

export const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);
export const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

/** Cells well away from equilibrium, with a strong force and any rates. */
export function cellsOf(scheme) {
  const q = scheme.velocities.length;
  return fc.record({
    f: listOf(between(0.5, 1.5), q).map((factors) => factors.map((factor, i) => factor * scheme.weights[i].valueOf())),
    force: listOf(scheme.forcing === 'none' ? fc.constant(0) : between(-0.02, 0.02), scheme.axes.length),
    rates: listOf(between(0.1, 1.9), rateRoles(scheme).length),
  });
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const momentumOf = ({ axes, velocities }, f) =>
  axes.map((_, axis) => sum(f.map((value, i) => value * velocities[i][axis])));

/** Σ f P(e − u) for each of the scheme's moments. */
export function centralMoments({ moments, velocities }, f, u) {
  const valueAt = ({ terms }, e) =>
    sum(
      terms.map(({ coefficient, powers }) =>
        powers.reduce((all, [name, power]) => {
          const axis = 'xyz'.indexOf(name);
          return all * (e[axis] - u[axis]) ** power;
        }, coefficient.valueOf()),
      ),
    );
  return moments.map(({ polynomial }) => sum(velocities.map((e, i) => f[i] * valueAt(polynomial, e))));
}

export const gap = (a, b) =>
  a.length === b.length ? Math.max(...a.map((value, i) => Math.abs(value - b[i]))) : Number.NaN;

export const example = (name) => readScheme(join(ROOT, 'examples/schemes', `${name}.yaml`));

export function collide(scheme, cells, options = { backend: 'ts' }, form = 'fast') {
  const size = scheme.axes.map(() => 1);
  return using(createSimulation(deriveKernel(scheme, { form }), { size, omega: 1.5 }, options), async (simulation) => {
    const results = [];
    for (const cell of cells) results.push(...(await collideCell(simulation, cell)).f);
    return results;
  });
}
