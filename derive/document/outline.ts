/** The derivation as headings, paragraphs, tables and equations, in the paper's order. Mathematics is LaTeX. */
import { format, LATEX, latexName } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import type { Rational } from '../algebra/rational.ts';
import { operationCounts } from '../collision.ts';
import { orthogonalBasis } from '../method/basis.ts';
import { definitionOf } from '../method/definition.ts';
import { transformSections } from '../method/moment-space.ts';
import { relaxationsOf } from '../method/relaxation.ts';
import { numbered, type Section } from '../method/symbols.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { basisSection, worksOnMoments } from './derivation.ts';

export interface Equation {
  /** As a formula file spells it. */
  readonly name: string;
  readonly left: string;
  /** The right-hand side, broken into lines. */
  readonly lines: readonly string[];
}

export interface Chapter {
  readonly title: string;
  /** Plain words, with mathematics between dollar signs. */
  readonly text?: string;
  /** The headings are text, and the cells mathematics. */
  readonly table?: { readonly headings: readonly string[]; readonly rows: readonly (readonly string[])[] };
  readonly matrix?: readonly (readonly string[])[];
  readonly equations?: readonly Equation[];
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

function chapterOf({ title, formulas }: Section, text?: string): Chapter {
  const equations = formulas.map(({ name, value }) => ({ name, left: latexName(name), lines: broken(latex(value)) }));
  return { title, text, equations };
}

function latticeChapter(scheme: Scheme): Chapter {
  const { velocities, weights, cs2, isotropy, collision, attractor, forcing } = scheme;
  const options = collision === 'central' ? `, the attractor ${attractor}` : '';
  return {
    title: 'The lattice',
    text:
      `The collision is ${collision}${options} and the forcing ${forcing}. With $c_s^2 = ${latex(cs2)}$, ` +
      `the weights are isotropic to order ${isotropy}.`,
    table: {
      headings: ['Index', 'Velocity', 'Weight'],
      rows: velocities.map((velocity, index) => [String(index), `(${velocity.join(', ')})`, latex(weights[index])]),
    },
  };
}

function matchingChapter(scheme: Scheme): Chapter {
  return {
    title: 'Moments, attractors and sources',
    text: 'Each moment gains $\\omega\\,(\\text{attractor} - \\text{moment}) + (1 - \\omega/2)\\,\\text{source}$.',
    table: {
      headings: ['Moment', 'Rate', 'Attractor', 'Source'],
      rows: relaxationsOf(scheme).map(({ polynomial, after, source }, index) => {
        const { role } = scheme.moments[index];
        const rate = role === 'conserved' ? '0' : `\\omega_{${index}}${role === 'shear' ? ' = \\omega_\\nu' : ''}`;
        return [latex(polynomial), rate, latex(after), latex(source)];
      }),
    },
  };
}

function basisChapters(scheme: Scheme): Chapter[] {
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
    text: `The fast form takes ${general} operations with every rate free, and ${shearOnly} with one shear rate and the others at 1.`,
  };
}

export function outlineOf(scheme: Scheme): Chapter[] {
  const transforms = scheme.collision === 'central' ? transformSections(scheme) : [];
  return [
    latticeChapter(scheme),
    ...(scheme.collision === 'central' ? basisChapters(scheme) : []),
    ...(worksOnMoments(scheme) ? [matchingChapter(scheme)] : []),
    ...[...transforms, ...definitionOf(scheme)].map((section) => chapterOf(section)),
    costChapter(scheme),
  ].filter(({ equations }) => equations?.length !== 0);
}
