/** Lays out the part of a workspace that a kernel with neighbours needs, and exchanges its halo between ranks. */
import type { Kernel, Neighbours, Reals } from '../../../common/kernel.ts';
import { stencilLength } from '../../../common/parts.ts';
import { settingCount } from '../../../common/rates.ts';
import type { Surroundings } from '../../boundaries/neighbours/surroundings.ts';
import type { NeighbourTables } from '../../boundaries/neighbours/tables.ts';
import type { Exchange, World } from '../../grid/world.ts';
import { REALS } from '../backend.ts';
import type { Memory, Neighbourhood, Reserve, Shape, Workspace } from './workspace.ts';

export function reserveNeighbourhood(
  kernel: Kernel,
  surroundings: Surroundings,
  tables: NeighbourTables,
): (shape: Shape, stripRows: number, array: Reserve) => (memory: Memory) => Neighbourhood {
  const { fields, walled, derivatives } = kernel.neighbours as Neighbours;
  return ({ precision, layout, stencil, threads }, stripRows, array) => {
    const steps = [...stencil.velocities.slice(0, stencilLength(kernel) - 1), [0, 0, 0]];
    const [slots, slotStride] = [
      fields.length + derivatives.length,
      layout.origin + tables.rowCount * layout.rowStride,
    ];
    const arrays = {
      rows: array(Int32Array, tables.rows),
      columns: array(Int32Array, tables.columns),
      patchRows: array(Uint32Array, tables.patchRows),
      patches: array(Uint32Array, tables.patches),
      cuts: array(Uint32Array, tables.cuts),
      depths: array<Reals>(REALS[precision], tables.depths),
      settings: array<Reals>(REALS[precision], surroundings.settings.length * settingCount(kernel)),
      store: array<Reals>(REALS[precision], slots * slotStride),
      // After those rows, three for the sums over the open links of each field.
      scratch: array<Reals>(
        REALS[precision],
        threads * (slots * stripRows + fields.length * (steps.length + 3)) * layout.rowStride,
      ),
    };
    return (memory) => ({
      ...(Object.fromEntries(Object.entries(arrays).map(([name, make]) => [name, make(memory)])) as Pick<
        Neighbourhood,
        keyof typeof arrays
      >),
      walled: fields.map((_, field) => walled.indexOf(field)),
      derivativeCount: derivatives.length,
      steps,
      settingCount: settingCount(kernel),
      slotStride,
    });
  };
}

/** One derivative along one of the block's rows. */
export function derivativeRow({ neighbourhood, layout }: Workspace, index: number, row: number): Reals {
  const { store, slotStride, walled } = neighbourhood as Neighbourhood;
  return store.subarray((walled.length + index) * slotStride + layout.origin + row * layout.rowStride);
}

/** Gives a function that starts to send the rows that other ranks want, and to receive the halo. */
export function haloExchange(work: Workspace, { outgoing, incoming }: NeighbourTables, world: World): () => Exchange {
  const { store, slotStride, walled } = work.neighbourhood as Neighbourhood;
  const { origin, rowStride } = work.layout;
  const rowsOf = (field: number, first: number, count: number): Reals => {
    const start = field * slotStride + origin + first * rowStride - work.stencil.reach;
    return store.subarray(start, start + count * rowStride);
  };
  const fields = [...walled.keys()];
  const received = fields.flatMap((field) =>
    incoming.map(({ peer, first, count }) => ({ rank: peer, values: rowsOf(field, first, count) })),
  );
  const sent = fields.flatMap((field) =>
    outgoing.map(({ peer, rows }) => ({
      rank: peer,
      values: new REALS[work.precision](rows.length * rowStride),
      parts: rows.map((row) => rowsOf(field, row, 1)),
    })),
  );
  return () => {
    for (const { values, parts } of sent) for (const [i, part] of parts.entries()) values.set(part, i * rowStride);
    return world.exchange(sent, received);
  };
}
