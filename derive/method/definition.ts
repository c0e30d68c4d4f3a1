/** The formulas that define a scheme's collision. Every kernel is checked against them. */
import { memo } from '../../common/memo.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { isInSequence } from '../scheme/moments.ts';
import { type Monomial, polynomialOf } from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { explainedPart, partMoments } from './attractors.ts';
import { toCentral } from './binomial.ts';
import { perScheme } from './cache.ts';
import { cascadeSections, postCentral } from './cascade.ts';
import { populationSum } from './conserved.ts';
import { hasTabledSources } from './forcing.ts';
import { ownNamesOf } from './meanings.ts';
import { momentSpaceSections, populationsWith, rawSymbols } from './moment-space.ts';
import { type Formula, indexed, moment, type Section } from './symbols.ts';
import { textbookSections } from './textbook.ts';

/** Why a scheme cannot be written as the paper writes its own, if it cannot. */
export function cascadeObjection(scheme: Scheme): string | undefined {
  const { moving, cumulants } = methodOf(scheme);
  if (!moving || cumulants) return `only the central collision has a cascade, and this is ${scheme.collision}`;
  if (hasTabledSources(scheme)) return 'a cascade takes neither "sources" nor a forcing that shifts the equilibrium';
  if (scheme.moments.some(({ role, order }) => role === 'conserved' && order > 1))
    return 'a cascade conserves mass and momentum alone';
  return isInSequence(scheme)
    ? undefined
    : 'a cascade needs moments that start with 1, x, … and list lower orders first';
}

export function hasCascade(scheme: Scheme): boolean {
  return cascadeObjection(scheme) === undefined;
}

export function formulasIn(sections: readonly Section[]): Map<string, Polynomial> {
  return new Map(sections.flatMap(({ formulas }) => formulas.map(({ name, value }) => [name, value])));
}

/** What any moment that a formula may name is, and any population of a sum. */
export const meaningOfMoment: (scheme: Scheme) => (name: string) => Polynomial | undefined = perScheme((scheme) => {
  const meanings: Record<string, (monomial: Monomial) => Polynomial> = {
    m: (monomial) => populationSum(scheme, monomial),
    k: (monomial) => toCentral(polynomialOf(monomial), rawSymbols(scheme, '')),
    c: (monomial) => moment('k', monomial).minus(explainedPart(monomial, '')),
    kpost: (monomial) =>
      hasCascade(scheme)
        ? postCentral(scheme, monomial)
        : toCentral(polynomialOf(monomial), rawSymbols(scheme, 'post')),
  };
  const populations = memo((stem: string) =>
    populationsWith(
      scheme,
      scheme.moments.map((_, index) => indexed(`${stem}_moment`, index)),
    ),
  );
  return memo((name) => {
    const [, stem, monomial = ''] = /^(m|k|c|kpost)_(?:0|([xyz]+))$/.exec(name) ?? [];
    if (stem) return meanings[stem](monomial);
    const [, part, ofMoment, index] = /^(feq|fshear)(_moment)?(\d+)$/.exec(name) ?? [];
    if (!part) return undefined;
    return (ofMoment ? partMoments(scheme, part as 'feq' | 'fshear') : populations(part))[Number(index)];
  });
});

/** Those that are named in the formulas, and that the sections have no use for themselves. */
function furtherMoments(scheme: Scheme, sections: readonly Section[]): Formula[] {
  const defined = formulasIn(sections);
  const wanted = new Set([...ownNamesOf(scheme), ...[...defined.values()].flatMap(({ variables }) => variables)]);
  const formulas: Formula[] = [];
  for (const name of wanted) {
    const value = !defined.has(name) && meaningOfMoment(scheme)(name);
    if (!value) continue;
    formulas.push({ name, value });
    for (const inner of value.variables) wanted.add(inner);
  }
  return formulas;
}

/**
 * They lead from `f0` …, `omega0` …, `Fx` … and the scheme's own definitions to `rho`, `ux` … and `post0` …. One may name
 * a later one.
 */
export const definitionOf: (scheme: Scheme) => readonly Section[] = perScheme((scheme) => {
  const ofMoments = hasCascade(scheme) ? cascadeSections : momentSpaceSections;
  const sections = (methodOf(scheme).parts && !hasTabledSources(scheme) ? textbookSections : ofMoments)(scheme);
  const formulas = furtherMoments(scheme, sections);
  return formulas.length === 0
    ? sections
    : sections.toSpliced(1, 0, { title: 'Moments that the formulas use', formulas });
});
