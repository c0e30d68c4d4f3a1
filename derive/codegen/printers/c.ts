/** The C target: C or C++ with vector extensions, as a library for other solvers and as the runtime's inner loop. */
import type { Variant } from '../../../common/kernel.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { preludeFor } from './c-prelude.ts';
import { cellDialect } from './cell.ts';
import { halvesOf } from './halves.ts';
import { type Dialect, floating, libraryCalls, nameInC, namesDefined, printLines } from './infix.ts';
import { render } from './render.ts';
import { equilibriumOf, factsOf, headerOf, type Request, type Routine, routineOf, routinesOf } from './routine.ts';
import { namesRead } from './statements.ts';

const number = (value: number): string => `(mf_real)${floating(value)}`;

const SCALAR = {
  keyword: 'const mf_real',
  number,
  call: libraryCalls((name) => `MF_MATH(${nameInC(name)})`, number),
} satisfies Partial<Dialect>;

function cRows(blueprint: Blueprint, { summary, listing }: Routine, { form }: Style, name: string): string {
  const facts = factsOf(blueprint);
  const { first, second, carriedCount } = halvesOf(listing.body, form, facts.q, [...facts.positive, ...facts.finite]);
  const scalars = namesDefined(listing.setup);
  const dialect: Dialect = {
    ...SCALAR,
    keyword: 'const mf_vector',
    load({ array, index }) {
      if (array === 'rates') return `rates[${index}]`;
      if (array === 'halfway') return `finishing[${index}]`;
      return array === 'f' ? `MF_AT(${index}, x)` : `MF_AT(${2 * facts.q + index}, x * force_step)`;
    },
    store: (index) => (index < facts.q ? `MF_OUT(${facts.q + index}, x)` : `starting[${index - facts.q}]`),
    // Subtracting a vector of zeros spreads a single number over the lanes, and costs nothing.
    call: (name, operands) => `mfv_${name}(${operands.map((operand) => `${operand} - zero`).join(', ')})`,
    finish: (text, tree) => (namesRead(tree).every((read) => scalars.includes(read)) ? `${text} - zero` : text),
  };
  return render('rows.c', {
    ...facts,
    name,
    summary,
    setup: printLines(listing.setup, { ...dialect, ...SCALAR, finish: undefined }),
    first: printLines(first, dialect),
    second: printLines(second, dialect),
    carriedCount,
  });
}

export function cLibrary(blueprint: Blueprint, request: Request): string {
  const facts = factsOf(blueprint, request);
  const routines = routinesOf(blueprint, request, 'speed').map((routine) => {
    const name = `${facts.prefix}_${routine.name}`;
    const rateCount = routine.shearOnly ? 1 : facts.rateCount;
    return {
      ...routine,
      name,
      rateCount,
      packedCount: rateCount + facts.parameterCount,
      rows: cRows(blueprint, routine, request, `${name}_rows`),
    };
  });
  const equilibrium = equilibriumOf(blueprint, request);
  const body = equilibrium ? printLines(equilibrium.lines, cellDialect(blueprint, SCALAR)) : '';
  return render('library.c', {
    ...facts,
    header: headerOf(blueprint, request, routines),
    prelude: preludeFor(body + routines.map(({ rows }) => rows).join()),
    routines,
    equilibrium: equilibrium && { ...equilibrium, body },
  });
}

export function cKernel(blueprint: Blueprint, variant: Variant, style: Style): string {
  const routine = routineOf(blueprint, variant, style, 'speed');
  const rows = cRows(blueprint, routine, style, 'collide_rows');
  return [
    `${headerOf(blueprint, style, [routine])}\n`,
    preludeFor(rows),
    'typedef mf_real real;\ntypedef mf_rows Rows;\n',
    rows,
  ].join('\n');
}
