/** A code's answers beside the questions, and the noise in them. None of this needs the order of its velocities. */
import { range } from '../../../../common/collections.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { readAnswers } from './answers.ts';
import { combine } from './fit.ts';
import { type Questions, questionsOf } from './questions.ts';
import type { Cell, Question } from './sample.ts';

export interface Replies {
  /** The scheme that the cells were made for. */
  readonly asked: Scheme;
  readonly questions: Questions;
  /** Those of the cells that have a finite answer. */
  cellsOf(questions: readonly Question[]): Cell[];
  /** The rounding in a sum of the populations. */
  readonly noise: number;
}

/** A residual may be this many times the noise. */
export const MARGIN = 8;

/** Errors below the first are those of constants in single precision. Below the second, of constants with six digits. */
export const FLOORS = [1e-7, 1e-5] as const;

/** Our own sums round too. */
const LEAST_NOISE = 4e-15;

/** The highest difference along a line leaves nothing of a smooth function, and independent errors grow by a known factor. */
function noiseAlong(line: readonly Cell[]): number {
  const signs = line.reduce(
    (row, _, k) => (k === 0 ? row : range(k + 1).map((j) => (row[j] ?? 0) - (row[j - 1] ?? 0))),
    [1],
  );
  const difference = combine(
    signs,
    line.map(({ post }) => Float64Array.from(post)),
  );
  return Math.hypot(...difference) / Math.hypot(...signs);
}

/** `text` is what the code printed for the questions of this scheme. */
export function repliesOf(asked: Scheme, text: string): Replies {
  const questions = questionsOf(asked);
  const { all, basic, resting, lines } = questions;
  const expected = { counts: [all.length, basic], finite: basic - resting.length };
  const posts = new Map(readAnswers(text, expected, asked.velocities.length).map((post, k) => [all[k], post]));
  const cellsOf = (wanted: readonly Question[]): Cell[] =>
    wanted.flatMap((question) => {
      const post = posts.get(question);
      return post?.every(Number.isFinite) ? { ...question, post } : [];
    });
  // A line that crosses the kink of a limiter is rougher by orders of magnitude, and may be so in most of them.
  const noises = lines.map((line) => noiseAlong(cellsOf(line))).sort((a, b) => a - b);
  const smooth = noises.filter((noise) => noise <= 100 * Math.max(noises[1], LEAST_NOISE));
  return { asked, questions, cellsOf, noise: Math.max(smooth[Math.floor(smooth.length / 2)], LEAST_NOISE) };
}

/** What the collision added to Σ factor · population. */
export function gainIn({ f, post }: Cell, factors: ArrayLike<number>): number {
  return f.reduce((sum, value, i) => sum + factors[i] * (post[i] - value), 0);
}
