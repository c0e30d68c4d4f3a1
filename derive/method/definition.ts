/** The formulas that define a scheme's collision. Every kernel is checked against them. */
import { memo } from '../../common/memo.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { perScheme } from './cache.ts';
import { cascadeSections } from './cascade.ts';
import { momentSpaceSections } from './moment-space.ts';
import type { Section } from './symbols.ts';
import { textbookSections } from './textbook.ts';

const DEFINITIONS = {
  central: cascadeSections,
  raw: momentSpaceSections,
  cumulant: momentSpaceSections,
  srt: textbookSections,
  trt: textbookSections,
} as const;

/** They lead from `f0` …, `omega0` … and `Fx` … to `rho`, `ux` … and `post0` …. One may name a later one. */
export const definitionOf: (scheme: Scheme) => readonly Section[] = perScheme((scheme) =>
  DEFINITIONS[scheme.collision](scheme),
);

export function formulasIn(sections: readonly Section[]): Map<string, Polynomial> {
  return new Map(sections.flatMap(({ formulas }) => formulas.map(({ name, value }) => [name, value])));
}

/** Gives the value of any name, in whatever arithmetic `evaluate` does. A name with no formula is an input. */
export function interpret<T>(
  formulas: ReadonlyMap<string, Polynomial>,
  input: (name: string) => T,
  evaluate: (formula: Polynomial, lookUp: (name: string) => T, name: string) => T,
): (name: string) => T {
  const lookUp: (name: string) => T = memo((name) => {
    const formula = formulas.get(name);
    return formula ? evaluate(formula, lookUp, name) : input(name);
  });
  return lookUp;
}
