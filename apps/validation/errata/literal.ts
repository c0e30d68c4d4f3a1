/** The collision that a reader gets by typing the paper's formulas into a program, with any of the errata applied. */
import { range } from '../../../common/collections.ts';
import type { Kernel, RowFunction } from '../../../common/kernel.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import {
  applyErrata,
  type Erratum,
  type PaperLattice,
  printedScheme,
  readPaper,
} from '../../../derive/tools/audit/paper.ts';

/** Takes whole populations and a rate for each moment, and gives whole populations. */
export type Collision = (f: ArrayLike<number>, omega: ArrayLike<number>, force: ArrayLike<number>) => number[];

const PRINTED = readPaper().formulas;

/** The few definitions that the paper gives in its text, and not among its numbered formulas. */
function definitionsInText(lattice: PaperLattice, printed: ReadonlyMap<string, string>): [string, string][] {
  const { velocities, monomials, axes } = printedScheme(lattice);
  const sum = (list = '[]'): string =>
    `(0${JSON.parse(list)
      .map((i: number) => ` + f${i}`)
      .join('')})`;
  return [
    ['rho', velocities.map((_, i) => `f${i}`).join(' + ')],
    ...range(4).map((index): [string, string] => [`g${index}`, '0']),
    ...axes.flatMap((a, axis): [string, string][] => [
      [`u${a}`, `(${velocities.map((e, i) => `${e[axis]}*f${i}`).join(' + ')} + F${a}/2)/rho`],
      // Only D3Q27 prints these.
      [`kpost_${a}${a}`, `eta_${a}${a} + Kg_${a}${a} - rho*u${a}^2 - F${a}*u${a}`],
    ]),
    ...monomials.map((monomial, index): [string, string] => [
      `eta_${monomial}`,
      `${sum(printed.get(`A${index}`))} - ${sum(printed.get(`B${index}`))} + sigma_${monomial}`,
    ]),
  ];
}

function formulasOf(lattice: PaperLattice, errata: readonly Erratum[]): Map<string, string> {
  // D3Q15 borrows the source moments of D3Q27.
  const own = PRINTED.filter((formula) => formula.lattice === lattice || formula.name.startsWith('sigma'));
  const printed = new Map(own.map((formula) => [formula.name, applyErrata(formula, errata)]));
  return new Map([...definitionsInText(lattice, printed), ...printed]);
}

/** The text is the package's own, never a user's. A stray bracket throws a `SyntaxError`, as it would for the reader. */
export function literalCollision(lattice: PaperLattice, errata: readonly Erratum[]): Collision {
  const directions = range(printedScheme(lattice).velocities.length);
  const formulas = formulasOf(lattice, errata);
  const lines = [
    `const [${directions.map((i) => `f${i}`)}] = f, [${directions.map((i) => `omega${i}`)}] = omega, [Fx, Fy, Fz] = force;`,
  ];
  function define(name: string): void {
    const text = formulas.get(name);
    if (text === undefined) return;
    formulas.delete(name);
    for (const [used] of text.matchAll(/[a-z]\w*/gi)) define(used);
    lines.push(`const ${name} = ${text.replace(/(\w+)\^2/g, '($1*$1)')};`);
  }
  const posts = directions.map((i) => `post${i}`);
  posts.forEach(define);
  return new Function('f', 'omega', 'force', `${lines.join('\n')}\nreturn [${posts}];`) as Collision;
}

/** The same as a kernel for the `ts` back end. */
export function literalKernel(lattice: PaperLattice, errata: readonly Erratum[]): Kernel {
  const kernel = deriveKernel(printedScheme(lattice));
  const collide = literalCollision(lattice, errata);
  const { weights } = kernel;
  const q = weights.length;
  return {
    ...kernel,
    ts({ shearOnly, forced }): RowFunction {
      return (memory, at, count, rates, forceStep) => {
        const omega = kernel.rates.map((role, index) => (!shearOnly ? rates[index] : role === 'shear' ? rates[0] : 1));
        for (let x = 0; x < count; x++) {
          const f = weights.map((weight, i) => weight + memory[at[i] + x]);
          const force = [0, 1, 2].map((axis) => (forced ? memory[at[2 * q + axis] + x * forceStep] : 0));
          for (const [i, post] of collide(f, omega, force).entries()) memory[at[q + i] + x] = post - weights[i];
        }
        // A flow that has diverged is still caught, when its fields are read.
        return true;
      };
    },
  };
}
