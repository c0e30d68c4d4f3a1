/** Puts a code's cells through the definition of a scheme, to see whether that gives the code's answers. */
import { InputError } from '../../../../common/errors.ts';
import { memo } from '../../../../common/memo.ts';
import { standInFor } from '../../../compiler/forms/interface.ts';
import { createScheme } from '../../../frontend/create.ts';
import { definitionOf, formulasIn } from '../../../method/definition.ts';
import { AXES, type Axis } from '../../../scheme/monomial.ts';
import { takesForce } from '../../../scheme/options.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import type { Evidence, Pass } from '../cells/evidence.ts';
import { type Column, minus, rms } from '../cells/fit.ts';
import { Sample } from '../cells/sample.ts';
import type { File } from './scheme-file.ts';

/** How many cells are played, and how far the rounding of the file's numbers may take it past the threshold. */
const [CELLS, SLACK] = [32, 4];

/** Undefined if the language refuses it. */
export function schemeFrom(file: File): Scheme | undefined {
  try {
    return createScheme(file);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function reproduces(file: File, omega: number, evidence: Evidence, pass: Pass): boolean {
  const scheme = schemeFrom(file);
  if (!scheme) return false;
  const cells = evidence.cells(scheme.carried ? 'forced' : pass).slice(-CELLS);
  const sample = new Sample(scheme.velocities, cells, 'scalar');
  const formulas = formulasIn(definitionOf(scheme));
  const variant = { shearOnly: true, forced: scheme.carried || takesForce(scheme) };
  const input = (name: string): Column => {
    if (/^f\d/.test(name)) return sample.column(name);
    if (/^[Fu][xyz]$/.test(name)) return Float64Array.from(cells, ({ force }) => force[AXES.indexOf(name[1] as Axis)]);
    return new Float64Array(cells.length).fill(scheme.parameters.get(name) ?? omega);
  };
  const columnOf: (name: string) => Column = memo((name) => {
    const meaning = formulas.get(name) ?? standInFor(scheme, variant, name);
    return typeof meaning === 'string' ? input(meaning) : sample.calculate(meaning, columnOf);
  });
  const gaps = sample.after.map((post, i) => rms(minus(columnOf(`post${i}`), post)));
  return Math.hypot(...gaps) <= SLACK * evidence.threshold;
}
