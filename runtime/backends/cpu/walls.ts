/** Applies the walls of one row in JavaScript. c/walls.c is its twin. `at` is as a row function takes it. */
import type { Reals } from '../../../common/kernel.ts';
import { CELL_SHIFT, DAMPED, DIRECTION_MASK, NEGATIVE } from '../../boundaries/walls/tables.ts';
import type { Workspace } from './workspace.ts';

export class WallRunner {
  private readonly work: Workspace;
  private readonly memory: Reals;
  private readonly at: Uint32Array;
  private readonly opposite: Int32Array;

  constructor(workspace: Workspace, memory: Reals, at: Uint32Array) {
    this.work = workspace;
    this.memory = memory;
    this.at = at;
    this.opposite = Int32Array.from(workspace.stencil.opposite);
  }

  /** Before the collision of the row that is `shift` reals on. The `last` time, the mail keeps what arrived. */
  arrive(row: number, shift: number, last: boolean): void {
    const { memory, at, opposite } = this;
    const { wallRows, wallLinks, wallMail, slopes, rest } = this.work;
    for (let link = wallRows[2 * row], end = wallRows[2 * row + 2]; link < end; link++) {
      const word = wallLinks[link];
      const x = shift + (word >>> CELL_SHIFT);
      let value = wallMail[link];
      if (slopes.length > 0) {
        const gain = slopes[link] * memory[at[opposite[word & DIRECTION_MASK]] + x];
        value += word & NEGATIVE ? -gain : gain;
        if (rest >= 0 && !(word & NEGATIVE)) memory[at[rest] + x] -= gain;
        if (last) wallMail[link] = value;
      }
      memory[at[word & DIRECTION_MASK] + x] = value;
    }
  }

  /** After it. A population is written where the opposite one was read. */
  leave(row: number, shift: number, last: boolean): void {
    const { memory, at, opposite } = this;
    const { wallRows, wallLinks, wallMail, wallTaken, slopes, pushes, rest } = this.work;
    for (let link = wallRows[2 * row], end = wallRows[2 * row + 2]; link < end; link++) {
      const word = wallLinks[link];
      const x = shift + (word >>> CELL_SHIFT);
      let value = memory[at[word & DIRECTION_MASK] + x];
      if (slopes.length > 0) {
        if (last) wallTaken[link] = value;
        if (word & NEGATIVE) value = -value;
        let loss = slopes[link] * (word & DAMPED ? value : memory[at[opposite[word & DIRECTION_MASK]] + x]);
        value -= loss;
        if (pushes.length > 0) {
          value += pushes[2 * link];
          loss += pushes[2 * link + 1];
        }
        if (rest >= 0 && !(word & NEGATIVE)) memory[at[rest] + x] += loss;
      }
      wallMail[link] = value;
    }
  }
}
