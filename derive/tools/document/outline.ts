/** The derivation as headings, paragraphs, tables and equations, in the paper's order. Mathematics is LaTeX. */
import { type Calculation, constantOf, formatCalculation } from '../../algebra/calculation.ts';
import { LATEX, latexName, plainName } from '../../algebra/format.ts';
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
import { stencilOf } from '../../method/system.ts';
import { mostIsotropic } from '../../scheme/best-cs2.ts';
import { isStretched } from '../../scheme/lattice.ts';
import { chosenAttractor, methodOf } from '../../scheme/options.ts';
import type { Scalar, Scheme } from '../../scheme/scheme.ts';
import { basisSection } from './derivation.ts';
import { furtherDefinitions, tableOf } from './system.ts';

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

function latex(value: Calculation | Rational): string {
  return formatCalculation('operands' in value ? value : Polynomial.from(value), LATEX);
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

function stencilChapter(scheme: Scheme): Chapter<Statement> {
  const { fields, derivatives } = scheme.system;
  const meanings = derivatives.map(
    ({ symbol, field }) => `$${latexName(symbol)}$ of $${latex(fields[field].formula)}$`,
  );
  const walls = fields.flatMap(({ formula, wall }) =>
    wall ? ` In a wall, $${latex(formula)}$ is $${latex(wall)}$.` : [],
  );
  const stencils = derivatives.map((derivative) => stencilOf(scheme, derivative));
  return {
    title: 'Neighbours',
    text: `Each derivative is the sum, over the velocities, of its weight times $a(x + e) - a(x)$. They are ${meanings.join(', ')}.${walls.join('')}`,
    table: {
      headings: ['Velocity', ...derivatives.map(({ along }) => (along ? `Along ${along}` : 'Laplacian'))],
      rows: scheme.velocities.map((velocity, i) => [
        `(${velocity.join(', ')})`,
        ...stencils.map((weights) => latex(weights[i])),
      ]),
    },
  };
}

function scalarChapter(scalar: Scalar): Chapter<Statement> {
  const [title, symbol, rows] = [
    `The scalar ${scalar.name.replaceAll('_', ' ')}`,
    latexName(scalar.symbol),
    tableOf(scalar),
  ];
  if (!scalar.scheme) {
    const rule = `g_i \\to ${symbol} \\tilde f_i + (\\omega - 1)(g_j - ${symbol} f_j)`;
    return { title, text: `Its populations follow those of the flow: $${rule}$, where $j$ is the reverse of $i$.` };
  }
  const moments = rows.map(({ moment }) => `$${latex(moment)}$`).join(', ');
  const equations = (['rate', 'attractor', 'source'] as const).flatMap((column) =>
    rows.flatMap((row, index) =>
      constantOf(row[column])?.equals(0) ? [] : { name: `$${scalar.name}_${column}${index}`, value: row[column] },
    ),
  );
  const frame = methodOf(scalar.scheme).moving ? 'central' : 'raw';
  return {
    title,
    text: `Its populations add up to $${symbol}$. Its ${frame} moments, counted from 0, are those of ${moments}. What is not listed is 0.`,
    equations,
  };
}

function systemChapters(scheme: Scheme): Chapter<Statement>[] {
  const { force, derivatives, scalars } = scheme.system;
  const text = `The scheme adds $(${force?.map(latex).join(',\\; ')})$ to the force that it is given. Where that depends on the velocity, the two are solved for together.`;
  return [
    { title: 'Further formulas', equations: furtherDefinitions(scheme) },
    ...(force ? [{ title: "The scheme's own force", text }] : []),
    ...(derivatives.length > 0 ? [stencilChapter(scheme)] : []),
    ...scalars.map(scalarChapter),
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
    ...systemChapters(scheme),
    ...[...transforms, ...definitionOf(scheme)].map((section) => chapterOf(section)),
  ].filter(({ equations }) => equations?.length !== 0);
});

export function outlineOf(scheme: Scheme): Chapter[] {
  const chapters = chaptersOf(scheme).map((chapter) => ({ ...chapter, equations: chapter.equations?.map(equationOf) }));
  return [...chapters, costChapter(scheme)];
}
