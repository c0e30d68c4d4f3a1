// The printed formulas, typed into a program as they stand, against the kernels that the back ends execute.
import { describe, expect, test } from 'vitest';
import { literalCollision } from '../../../../apps/validation/errata/literal.ts';
import { memo } from '../../../../common/memo.ts';
import { seededRandom } from '../../../../common/random.ts';
import { deriveKernel } from '../../../../derive/codegen/kernel.ts';
import { LATTICES, printedScheme, readErrata } from '../../../../derive/tools/audit/paper.ts';
import { createSimulation } from '../../../../runtime/index.ts';
import { collideCell } from '../../../../runtime/simulation/cell.ts';
import { largestDifference, TARGETS, using } from '../../../support/backends.ts';

const ERRATA = readErrata();

/** Far from equilibrium and fast, so that even a term in u³ shows in single precision. */
function randomCells({ velocities, weights }) {
  const random = seededRandom(3);
  const within = (size) => size * (2 * random() - 1);
  return Array.from({ length: 12 }, () => {
    const drift = [0, 1, 2].map(() => within(0.8));
    const tilt = (e) => Math.exp(e.reduce((sum, component, axis) => sum + component * drift[axis], within(0.4)));
    return {
      f: weights.map((weight, i) => 0.8 * weight * tilt(velocities[i])),
      omega: weights.map(() => 1 + within(0.9)),
      force: drift.map(() => within(0.05)),
    };
  });
}

const kernelOf = memo((key) => deriveKernel(printedScheme(key.split(' ')[0]), { form: key.split(' ')[1] }));

const cases = LATTICES.flatMap((lattice) =>
  ['fast', 'cascade'].flatMap((form) =>
    TARGETS.filter(({ name }) => ['ts f64', 'wasm f64', 'wasm f32', 'c f64', 'webgpu f32'].includes(name)).map(
      (target) => ({
        ...target,
        lattice,
        form,
      }),
    ),
  ),
);

describe.each(cases)('$lattice, $form form, on $name', ({ lattice, form, options, tolerance, skip }) => {
  test.skipIf(skip)('equals the printed formulas with every erratum applied, and with no fewer', async () => {
    const kernel = kernelOf(`${lattice} ${form}`);
    const cells = randomCells(kernel);
    const executed = await using(
      createSimulation(kernel, { size: [1, 1, 1], omega: cells[0].omega, force: cells[0].force }, options),
      async (simulation) => {
        const posts = [];
        for (const cell of cells) posts.push(...(await collideCell(simulation, cell)).f);
        return posts;
      },
    );
    const distanceWith = (errata) => {
      const collide = literalCollision(lattice, errata);
      return largestDifference(
        cells.flatMap(({ f, omega, force }) => collide(f, omega, force)),
        executed,
      );
    };

    expect(distanceWith(ERRATA)).toBeLessThan(tolerance);
    for (const erratum of ERRATA.filter(({ id }) => id.startsWith(lattice))) {
      const without = () => distanceWith(ERRATA.filter((other) => other !== erratum));
      if (erratum.remark.includes('bracket')) expect(without).toThrow(SyntaxError);
      else expect(without(), erratum.printed).toBeGreaterThan(1e-5);
    }
  });
});
