/** The derivation as headings, paragraphs, tables and equations, in the paper's order. Mathematics is LaTeX. */
import { type Calculation, formatCalculation } from '../../algebra/calculation.ts';
import { format, LATEX, latexName, plainName } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Rational } from '../../algebra/rational.ts';
import { operationCounts } from '../../compiler/system/index.ts';
import { orthogonalBasis } from '../../method/basis.ts';
import { perScheme } from '../../method/cache.ts';
import { definitionOf, hasCascade } from '../../method/definition.ts';
import { definitionsIn } from '../../method/meanings.ts';
import { transformSections } from '../../method/moment-space.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { numbered, type Section } from '../../method/symbols.ts';
import { mostIsotropic } from '../../scheme/best-cs2.ts';
import { isStretched } from '../../scheme/lattice.ts';
import { chosenAttractor, methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { basisSection } from './derivation.ts';

export interface Equation {
  /** As a formula file spells it. */
  readonly name: string;
  readonly left: string;
  /** The right-hand side, broken into lines. */
  readonly lines: readonly string[];
}

/** An equation before it is set. */
export interface Statement {
  readonly name: string;
  readonly value: Calculation;
}

export interface Chapter<E = Equation> {
  readonly title: string;
  /** Plain words, with mathematics between dollar signs. */
  readonly text?: string;
  /** The headings are text, and the cells mathematics. */
  readonly table?: { readonly headings: readonly string[]; readonly rows: readonly (readonly string[])[] };
  readonly matrix?: readonly (readonly string[])[];
  readonly equations?: readonly E[];
}

/** About how many printed characters fit on a line. */
const LINE_WIDTH = 62;

function printedWidth(latex: string): number {
  return latex
    .replace(/\\(tfrac|hat|tilde|mathcal|mathrm)/g, '')
    .replace(/\\[a-z]+/g, 'a')
    .replace(/[{}_^ ]/g, '').length;
}

function broken(latex: string): string[] {
  const lines = [''];
  for (const piece of latex.split(/(?= [-+] )/)) {
    const line = lines[lines.length - 1];
    if (line !== '' && printedWidth(line + piece) > LINE_WIDTH) lines.push(piece.trim());
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

function latex(value: Polynomial | Rational): string {
  return format(Polynomial.from(value), LATEX);
}

function equationOf({ name, value }: Statement): Equation {
  return { name: plainName(name), left: latexName(name), lines: broken(formatCalculation(value, LATEX)) };
}

function chapterOf({ title, formulas }: Section, text?: string): Chapter<Statement> {
  return { title, text, equations: formulas };
}

function latticeChapter(scheme: Scheme): Chapter<Statement> {
  const { velocities, weights, cs2, isotropy, collision, forcing } = scheme;
  const attractor = chosenAttractor(scheme);
  const options = attractor ? `, the attractor ${attractor}` : '';
  const best = mostIsotropic(scheme);
  const remarks = [
    best && `With cs2 = ${best.text} they would be to order ${best.isotropy}.`,
    isStretched(scheme) && `Velocities are in cells, whose sides are $(${scheme.spacing.map(latex).join(', ')})$.`,
    scheme.carried && 'It conserves mass alone, and the velocity is given.',
    !scheme.compressible && 'The velocity is the momentum.',
  ].filter(Boolean);
  return {
    title: 'The lattice',
    text:
      `The collision is ${collision}${options} and the forcing ${forcing}. With $c_s^2 = ${latex(cs2)}$, ` +
      `the weights are isotropic to order ${isotropy}.${remarks.map((remark) => ` ${remark}`).join('')}`,
    table: {
      headings: ['Index', 'Velocity', 'Weight'],
      rows: velocities.map((velocity, index) => [String(index), `(${velocity.join(', ')})`, latex(weights[index])]),
    },
  };
}

function matchingChapter(scheme: Scheme): Chapter<Statement> {
  return {
    title: 'Moments, attractors and sources',
    text: 'Each moment gains $\\omega\\,(\\text{attractor} - \\text{moment}) + (1 - \\omega/2)\\,\\text{source}$. The rates are shown as they are unless a list gives them.',
    table: {
      headings: ['Moment', 'Rate', 'Attractor', 'Source'],
      rows: relaxationsOf(scheme).map(({ polynomial, after, source }, index) => {
        const { role, formula } = scheme.rates[index];
        const attractor = scheme.attractors.get(index) ?? after;
        return [
          latex(polynomial),
          role === 'conserved' ? '0' : `\\omega_{${index}} = ${latex(formula)}`,
          latex(attractor),
          latex(source),
        ];
      }),
    },
  };
}

function ownChapters(scheme: Scheme): Chapter<Statement>[] {
  const parameters = [...scheme.parameters].map(([name, value]) => `$${latexName(name)} = ${value}$`);
  const rates = methodOf(scheme).parts
    ? scheme.rates.map(({ formula }, index) => ({ name: `omega${index}`, value: formula }))
    : [];
  const corrections = (scheme.corrections ?? []).flatMap((value, index) =>
    value.isZero ? [] : { name: `correction${index}`, value },
  );
  return [
    {
      title: "The scheme's own formulas",
      text: parameters.length > 0 ? `The parameters, with their defaults, are ${parameters.join(', ')}.` : undefined,
      equations: [...definitionsIn(scheme).map(([name, value]) => ({ name, value })), ...rates],
    },
    chapterOf(
      { title: 'The correction', formulas: corrections },
      'These are the errors of the stress that are made of the strain rate $S$. Each is added to the source of its moment, ' +
        'which is to add $1/\\omega - 1/2$ times as much to the attractor.',
    ),
  ];
}

function basisChapters(scheme: Scheme): Chapter<Statement>[] {
  const basis = orthogonalBasis(scheme);
  return [
    chapterOf({ title: 'The nominal basis', formulas: numbered('T', scheme.basis) }),
    chapterOf(basisSection(scheme), 'By Gram–Schmidt on the nominal basis, in that order.'),
    {
      title: 'The matrix K',
      text: 'A row for each velocity, and a column for each polynomial.',
      matrix: scheme.velocities.map((_, direction) => basis.map(({ values }) => latex(values[direction]))),
    },
  ];
}

function costChapter(scheme: Scheme): Chapter {
  const { general, shearOnly } = operationCounts(scheme);
  return {
    title: 'Cost',
    text: `The fast form takes ${general} operations with every rate free, and ${shearOnly} with one rate.`,
  };
}

/** All but the cost, which takes the compiler. `verify` reads these formulas back. */
export const chaptersOf: (scheme: Scheme) => readonly Chapter<Statement>[] = perScheme((scheme) => {
  const transforms = hasCascade(scheme) ? transformSections(scheme) : [];
  return [
    latticeChapter(scheme),
    ...(hasCascade(scheme) ? basisChapters(scheme) : []),
    ...(methodOf(scheme).parts ? [] : [matchingChapter(scheme)]),
    ...ownChapters(scheme),
    ...[...transforms, ...definitionOf(scheme)].map((section) => chapterOf(section)),
  ].filter(({ equations }) => equations?.length !== 0);
});

export function outlineOf(scheme: Scheme): Chapter[] {
  const chapters = chaptersOf(scheme).map((chapter) => ({ ...chapter, equations: chapter.equations?.map(equationOf) }));
  return [...chapters, costChapter(scheme)];
}
