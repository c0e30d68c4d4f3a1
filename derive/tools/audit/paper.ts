/** The paper's formulas as printed, and their known misprints. Only the audit reads them, never the derivation. */
import { z } from 'zod';
import { readAsset } from '#assets';
import { parseDocument } from '../../../common/document.ts';
import { CheckError, within } from '../../../common/errors.ts';
import { memo } from '../../../common/memo.ts';
import { quote } from '../../../common/text.ts';
import { builtinScheme } from '../../frontend/builtin.ts';
import type { Scheme } from '../../scheme/scheme.ts';

export const LATTICES = ['D3Q27', 'D3Q15'] as const;
export type PaperLattice = (typeof LATTICES)[number];

export interface PrintedFormula {
  /** Such as `D3Q27.g16`. */
  readonly id: string;
  readonly lattice: PaperLattice;
  readonly name: string;
  /** In the LaTeX source of the manuscript. */
  readonly line: number;
  readonly printed: string;
}

const erratumSchema = z.strictObject({
  id: z.string(),
  printed: z.string(),
  corrected: z.string(),
  remark: z.string(),
});

/** One piece of a printed formula, and what should stand there. */
export type Erratum = Readonly<z.output<typeof erratumSchema>>;

export interface Paper {
  readonly formulas: readonly PrintedFormula[];
  readonly errata: readonly Erratum[];
}

function readData<T>(name: string, schema: z.ZodType<T>): T {
  const path = `derive/tools/audit/paper/${name}.yaml`;
  return within(path, () => parseDocument(readAsset(path), schema));
}

export function readErrata(): Erratum[] {
  return readData('errata', z.array(erratumSchema));
}

export function readPaper(): Paper {
  const schema = z.record(z.string(), z.strictObject({ line: z.int(), printed: z.string() }));
  const formulas = LATTICES.flatMap((lattice) =>
    Object.entries(readData(lattice.toLowerCase(), schema)).map(([name, entry]) => ({
      id: `${lattice}.${name}`,
      lattice,
      name,
      ...entry,
    })),
  );
  return { formulas, errata: readErrata() };
}

/** A lattice with the options that follow the paper to the letter. */
export const printedScheme: (lattice: PaperLattice) => Scheme = memo((lattice) =>
  builtinScheme(lattice, { attractor: 'factorized-printed', forcing: 'dealiased-printed' }),
);

/** The text of a formula, with those of the errata that concern it applied. */
export function applyErrata({ id, printed }: PrintedFormula, errata: readonly Erratum[]): string {
  let text = printed;
  for (const erratum of errata.filter((erratum) => erratum.id === id)) {
    const pieces = text.split(erratum.printed);
    if (pieces.length !== 2) {
      throw new CheckError(`an erratum replaces ${quote(erratum.printed)}, which is not in ${id} exactly once`);
    }
    text = pieces.join(erratum.corrected);
  }
  return text;
}
