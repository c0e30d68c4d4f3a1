/** A block's links as a GPU wants them: flat lists with an entry for each cell, and the shader that applies them. */

import {
  COLLECT,
  DIRECTION,
  FIELDS,
  INBOX,
  LENGTH,
  type LinkTables,
  MAIL,
  PUSH,
  ROW_FIELDS,
  TIMED,
  X,
} from '../../boundaries/links/tables.ts';
import { columnOf, type Layout, planeOf, rowOf, type Stencil } from '../../grid/layout.ts';
import { entry, STEP_STRUCT } from './device.ts';

const TERM_WORDS = 6;

export const linkShader = (batchSteps: number): string => /* wgsl */ `
${STEP_STRUCT}
struct Term { mail: u32, place: array<u32, 2>, timed: i32, weight: f32, constant: f32 }

@group(0) @binding(0) var<uniform> now: Step;
@group(0) @binding(1) var<storage, read_write> populations: array<f32>;
@group(0) @binding(2) var<storage, read> terms: array<Term>;
@group(0) @binding(3) var<storage, read_write> mail: array<f32>;
@group(0) @binding(4) var<storage, read> timed_constants: array<f32>;

fn mailbox(parity: u32) -> u32 {
  return parity * (arrayLength(&mail) / 2u);
}

${entry('deliver')}
  if (n < arrayLength(&terms)) {
    populations[terms[n].place[now.odd]] = mail[mailbox(now.odd) + terms[n].mail];
  }
}

// The terms of a link follow each other, and the invocation of the first adds them all.
${entry('collect')}
  let count = arrayLength(&terms);
  if (n >= count || (n > 0u && terms[n - 1u].mail == terms[n].mail)) {
    return;
  }
  var sum = 0.0;
  for (var i = n; i < count && terms[i].mail == terms[n].mail; i++) {
    var constant = terms[i].constant;
    if (terms[i].timed >= 0) {
      constant *= timed_constants[now.index * (arrayLength(&timed_constants) / ${batchSteps}u) + u32(terms[i].timed)];
    }
    sum += constant + terms[i].weight * populations[terms[i].place[now.odd]];
  }
  mail[mailbox(1u - now.odd) + terms[n].mail] = sum;
}`;

export interface Terms {
  readonly count: number;
  readonly words: Uint32Array<ArrayBuffer>;
}

function forEachOperation(
  { rows, programs }: LinkTables,
  section: number,
  visit: (row: number, op: number, end: number) => void,
): void {
  for (const part of section === COLLECT ? [COLLECT, PUSH] : [section]) {
    for (let row = 0; row < rows.length / ROW_FIELDS; row++) {
      const [first, end] = programs.subarray(rows[ROW_FIELDS * row + part]);
      for (let index = first; index < end; index++) visit(row, index * FIELDS, end * FIELDS);
    }
  }
}

function countTerms(links: LinkTables, section: number): number {
  let count = 0;
  forEachOperation(links, section, (_, op) => {
    count += links.operations[op + LENGTH];
  });
  return count;
}

/** In bytes. */
export function largestList(links: LinkTables): number {
  return 4 * TERM_WORDS * countTerms(links, COLLECT);
}

/** What every row delivers, or what it collects. */
export function listTerms(links: LinkTables, section: number, layout: Layout, stencil: Stencil): Terms {
  const { rows, operations, coefficients } = links;
  const count = countTerms(links, section);
  // Even a list that is never dispatched must be long enough to bind.
  const words = new Uint32Array(Math.max(count, 1) * TERM_WORDS);
  const floats = new Float32Array(words.buffer);
  const place = (op: number, n: number, row: number, parity: number): number => {
    const direction = section === COLLECT ? stencil.opposite[operations[op + DIRECTION]] : operations[op + DIRECTION];
    return (
      planeOf(layout, stencil, direction, parity, Math.floor(row / layout.size[1])) * layout.planeStride +
      rowOf(layout, stencil, direction, parity, row % layout.size[1]) +
      columnOf(layout, stencil, direction, parity, operations[op + X] + n)
    );
  };
  let [at, start, next] = [0, 0, 0];
  forEachOperation(links, section, (row, first, end) => {
    if (first > start && first < next) return;
    // These operations are the terms of one run of links.
    for (next = first; next < end && operations[next + MAIL] === operations[first + MAIL]; ) next += FIELDS;
    start = first;
    for (let n = 0; n < operations[first + LENGTH]; n++) {
      for (let op = first; op < next; op += FIELDS, at += TERM_WORDS) {
        const mail = rows[ROW_FIELDS * row + INBOX] + operations[op + MAIL] + n;
        words.set([mail, place(op, n, row, 0), place(op, n, row, 1), operations[op + TIMED]], at);
        floats[at + 4] = coefficients[(2 * op) / FIELDS];
        floats[at + 5] = coefficients[(2 * op) / FIELDS + 1];
      }
    }
  });
  return { count, words };
}
