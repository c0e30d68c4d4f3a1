/** Reads the derivatives that a stepper has kept. They are side by side for each cell of a piece of one block. */
import type { Reals } from '../../common/kernel.ts';
import type { AnyStepper, NextStep, Stepper } from '../backends/backend.ts';
import { type Box, volumeOf } from '../grid/box.ts';
import { ownerOf, toStorage } from '../grid/domain.ts';
import { type Field, joined } from './field.ts';
import { locate } from './transfer.ts';

function ownerOfPiece({ domain }: AnyStepper, piece: Box): number {
  const [, j, k] = toStorage(domain.axes, piece.from);
  return ownerOf(domain, j, k);
}

export function derivativesIn(stepper: Stepper, count: number, piece: Box): Reals {
  const [block] = stepper.blocks.filter(({ index }) => index === ownerOfPiece(stepper, piece));
  const { from, to, strides } = locate(stepper.domain, block, piece, count);
  const values = new Float64Array(volumeOf(piece) * count);
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      for (let i = 0; i < count; i++) {
        const row = block.derivative(i, j + block.layouts.populations.size[1] * k);
        const first = (k - from[2]) * strides[2] + (j - from[1]) * strides[1] + i;
        for (let x = from[0]; x < to[0]; x++) values[first + (x - from[0]) * strides[0]] = row[x];
      }
    }
  }
  return values;
}

export async function fetchDerivatives(stepper: AnyStepper, count: number, piece: Box, next: NextStep): Promise<Reals> {
  if (!('device' in stepper)) return derivativesIn(stepper, count, piece);
  return stepper.measure([{ block: ownerOfPiece(stepper, piece), box: piece }], 'derivatives', next)();
}

/** All that the cells of one piece are given. Without `derivatives` they are 0. */
export function withDerivatives(drive: Field, count: number, derivatives?: Reals): Field {
  if (count === 0) return drive;
  const over = (): Reals => derivatives ?? new Float64Array(count);
  return joined([drive, { width: count, uniform: !derivatives, changes: 'each call', over }]);
}
