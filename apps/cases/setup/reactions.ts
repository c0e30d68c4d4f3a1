/** The sources of a case's scalars as plain functions, by which a run tells whether they are too fast for its step. */
import type { Kernel } from '../../../common/kernel.ts';
import { scalarsOf } from '../../../common/species.ts';
import { compile, type Evaluator, VARIABLES } from '../expressions/evaluate.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';

export interface Reactions {
  /** What a point holds, in the units of the case: x, y, z, t, rho, ux, uy and uz, and then the kernel's scalars. */
  readonly variables: readonly string[];
  readonly sources: readonly { readonly scalar: string; readonly evaluate: Evaluator }[];
  readonly followsTime: boolean;
}

/** Gives nothing unless some source depends on a scalar that has one. */
export function readReactions(
  { scalars = {} }: CaseDocument,
  { constants }: Scope,
  kernel: Kernel,
): Reactions | undefined {
  const variables = [...VARIABLES, 'rho', 'ux', 'uy', 'uz', ...scalarsOf(kernel).map(({ scalar = '' }) => scalar)];
  const sources = Object.entries(scalars).flatMap(([scalar, { source }]) =>
    source === undefined ? [] : { scalar, ...compile(source, constants, variables, variables) },
  );
  const isUsed = (name: string): boolean => sources.some(({ uses }) => uses.has(name));
  return sources.some(({ scalar }) => isUsed(scalar)) ? { variables, sources, followsTime: isUsed('t') } : undefined;
}
