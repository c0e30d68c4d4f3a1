/** A block's links as a GPU wants them: flat lists with an entry for each cell, and the shader that applies them. */
import type { Kernel } from '../../../common/kernel.ts';
import { speciesOf } from '../../../common/species.ts';
import {
  ADDS,
  BY,
  COLLECT,
  DELIVER,
  DIRECTION,
  FIELDS,
  INBOX,
  LENGTH,
  type LinkTables,
  MAIL,
  ROW_FIELDS,
  TALLY,
  TIMED,
  X,
} from '../../boundaries/links/tables.ts';
import type { Layout, Stencil } from '../../grid/layout.ts';
import { entry, STEP_STRUCT } from './device.ts';
import { blockWords, describeBlock, placeShader } from './places.ts';

const TERM_WORDS = 8;

/** The sections that each list has. Readings are taken where they are used. */
export const LISTS = { deliver: [DELIVER], collect: [COLLECT, COLLECT + 1], tally: [TALLY, TALLY + 1] } as const;

function readingShader(kernel: Kernel): string {
  const cases = speciesOf(kernel).map(
    ({ first, count, follows }, s) =>
      `if (source == ${kernel.velocities.length + s}) { return total(cell, ${first}, ${count})${follows ? ` / (1 + total(cell, 0, ${count}))` : ''}; }`,
  );
  return /* wgsl */ `
fn total(cell: vec3i, first: u32, count: u32) -> f32 {
  var sum = 0.0;
  for (var i = first; i < first + count; i++) { sum += populations[place(cell, opposite(i))]; }
  return sum;
}

// A population after the collision, or a reading.
fn value_of(cell: vec3i, source: u32) -> f32 {
  ${cases.join('\n  ')}
  return populations[place(cell, opposite(source))];
}`;
}

export const linkShader = (kernel: Kernel, stencil: Stencil, batchSteps: number): string => /* wgsl */ `
${STEP_STRUCT}
// \`source\` is odd if the term adds to the one before, and its half is the direction or the reading.
struct Term { mail: u32, x: u32, row: u32, source: u32, by: i32, timed: i32, weight: f32, constant: f32 }
struct List { block: Block, terms: array<Term> }

@group(0) @binding(0) var<uniform> now: Step;
@group(0) @binding(1) var<storage, read_write> populations: array<f32>;
@group(0) @binding(2) var<storage, read> list: List;
@group(0) @binding(3) var<storage, read_write> mail: array<f32>;
@group(0) @binding(4) var<storage, read> timed_constants: array<f32>;
${placeShader(stencil, 'list.block')}
${readingShader(kernel)}

fn mailbox(parity: u32) -> u32 {
  return parity * (arrayLength(&mail) / 2u);
}

// The invocation of the first term of a sum adds them all.
fn adds(n: u32) -> bool {
  return n < arrayLength(&list.terms) && (list.terms[n].source & 1) == 1;
}

${entry('deliver')}
  if (n >= arrayLength(&list.terms) || adds(n)) { return; }
  let term = list.terms[n];
  var sum = mail[mailbox(now.odd) + term.mail];
  for (var i = n + 1; adds(i); i++) { sum += mail[mailbox(now.odd) + list.terms[i].mail]; }
  populations[place(cell_of(term.x, term.row), term.source / 2)] = sum;
}

${entry('collect')}
  if (n >= arrayLength(&list.terms) || adds(n)) { return; }
  let cell = cell_of(list.terms[n].x, list.terms[n].row);
  var sum = 0.0;
  for (var i = n; i == n || adds(i); i++) {
    let term = list.terms[i];
    var value = term.constant + term.weight * value_of(cell, term.source / 2);
    if (term.by >= 0) { value *= value_of(cell, u32(term.by)); }
    if (term.timed >= 0) {
      value *= timed_constants[now.index * (arrayLength(&timed_constants) / ${batchSteps}u) + u32(term.timed)];
    }
    sum += value;
  }
  mail[mailbox(1u - now.odd) + list.terms[n].mail] = sum;
}`;

export interface Terms {
  readonly count: number;
  readonly words: Uint32Array<ArrayBuffer>;
}

/** Visits the operations of each sum, from the first up to the end. */
function forEachSum(
  { rows, programs, operations }: LinkTables,
  sections: readonly number[],
  visit: (row: number, first: number, end: number) => void,
): void {
  for (const section of sections) {
    for (let row = 0; row < rows.length / ROW_FIELDS; row++) {
      const program = rows[ROW_FIELDS * row + section];
      for (let first = programs[program], end = first + 1; first < programs[program + 1]; first = end++) {
        while (end < programs[program + 1] && operations[end * FIELDS + ADDS]) end++;
        visit(row, first, end);
      }
    }
  }
}

function countTerms(links: LinkTables, sections: readonly number[]): number {
  let count = 0;
  forEachSum(links, sections, (_, first, end) => {
    count += (end - first) * links.operations[first * FIELDS + LENGTH];
  });
  return count;
}

/** In bytes. */
export function largestList(links: LinkTables, stencil: Stencil): number {
  const counts = Object.values(LISTS).map((sections) => countTerms(links, sections));
  return 4 * (blockWords(stencil) + TERM_WORDS * Math.max(...counts));
}

/** The shader's struct `List`. */
export function listTerms(links: LinkTables, sections: readonly number[], layout: Layout, stencil: Stencil): Terms {
  const { rows, operations, coefficients } = links;
  const count = countTerms(links, sections);
  let at = blockWords(stencil);
  // Even a list that is never dispatched must be long enough to bind.
  const words = new Uint32Array(at + Math.max(count, 1) * TERM_WORDS);
  const floats = new Float32Array(words.buffer);
  words.set(describeBlock(layout, stencil));
  forEachSum(links, sections, (row, first, end) => {
    for (let n = 0; n < operations[first * FIELDS + LENGTH]; n++) {
      for (let index = first; index < end; index++, at += TERM_WORDS) {
        const op = index * FIELDS;
        const mail = rows[ROW_FIELDS * row + INBOX] + operations[op + MAIL] + n;
        const source = 2 * operations[op + DIRECTION] + operations[op + ADDS];
        words.set([mail, operations[op + X] + n, row, source, operations[op + BY], operations[op + TIMED]], at);
        floats[at + 6] = coefficients[2 * index];
        floats[at + 7] = coefficients[2 * index + 1];
      }
    }
  });
  return { count, words };
}
