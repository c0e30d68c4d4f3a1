/** A whole step of a kernel, with all that goes with it, in no language yet. */
import { InputError } from '../../../common/errors.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { adjointProcedures } from './backward.ts';
import { Cell } from './cell.ts';
import { forwardProcedures } from './forward.ts';
import { fieldsSweep } from './neighbours.ts';
import { PATTERNS, type Stream } from './patterns.ts';
import type { Procedure } from './sweep.ts';

export interface StepOptions {
  /** Adds a whole step, which streams in this pattern. */
  readonly stream?: Stream;
  /** With `f16`, the step keeps the populations in 16 bits. */
  readonly storage?: 'f16';
  /** Adds the adjoint of each collision, and with `push` that of the step. */
  readonly adjoint?: boolean;
}

export interface Step {
  readonly cell: Cell;
  /** Whether the populations are stored in 16 bits. */
  readonly half: boolean;
  readonly procedures: readonly Procedure[];
}

export function stepOf(blueprint: Blueprint, request: Style & StepOptions & { readonly stream: Stream }): Step {
  const { stream, storage, adjoint, form, departures } = request;
  const lonely = blueprint.facts.velocities[blueprint.opposites.indexOf(-1)];
  if (lonely && PATTERNS[stream].inPlace) {
    throw new InputError(
      `stream: ${stream} stores each population in the place of its reverse, and (${lonely.join(', ')}) has none; use push or pull`,
    );
  }
  const half = storage === 'f16';
  const cell = new Cell(blueprint, PATTERNS[stream], { form, departures: departures || half });
  const first = fieldsSweep(cell);
  const backward = adjoint && stream === 'push' ? adjointProcedures(cell, first) : [];
  return { cell, half, procedures: [...forwardProcedures(cell, first), ...backward] };
}
