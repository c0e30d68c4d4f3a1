/** The C target: C or C++ with vector extensions, as a library for other solvers and as the runtime's inner loop. */
import type { Variant } from '../../../common/kernel.ts';
import { driveWidth } from '../../../common/species.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { preludeFor } from './c-prelude.ts';
import { cellDialect } from './cell.ts';
import { halvesOf } from './halves.ts';
import { type Dialect, floating, libraryCalls, nameInC, namesDefined, printLines } from './infix.ts';
import type { Line } from './listing.ts';
import { type PartRoutine, steppedPartsOf } from './parts.ts';
import { render } from './render.ts';
import { equilibriumOf, factsOf, headerOf, type Request, type Routine, routineOf, routinesOf } from './routine.ts';
import { namesRead } from './statements.ts';

const number = (value: number): string => `(mf_real)${floating(value)}`;

const SCALAR = {
  keyword: 'const mf_real',
  number,
  call: libraryCalls((name) => `MF_MATH(${nameInC(name)})`, number),
} satisfies Partial<Dialect>;

/** For rows of vectors, and for the `setup` that comes before them. */
function rowDialects({ facts }: Blueprint, setup: readonly Line[], store: Dialect['store']): [Dialect, Dialect] {
  const [scalars, forces] = [namesDefined(setup), 2 * facts.velocities.length];
  const load: Dialect['load'] = ({ array, index }) => {
    if (array === 'rates') return `rates[${index}]`;
    if (array === 'halfway') return `finishing[${index}]`;
    if (array === 'f') return `MF_AT(${index}, x)`;
    return `MF_AT(${forces + index}, ${index < driveWidth(facts) ? 'x * force_step' : 'x'})`;
  };
  const vectors: Dialect = {
    number,
    keyword: 'const mf_vector',
    load,
    store,
    // Subtracting a vector of zeros spreads a single number over the lanes, and costs nothing.
    call: (name, operands) => `mfv_${name}(${operands.map((operand) => `${operand} - zero`).join(', ')})`,
    finish: (text, tree) => (namesRead(tree).every((read) => scalars.includes(read)) ? `${text} - zero` : text),
  };
  return [vectors, { ...SCALAR, load, store }];
}

function cPart(blueprint: Blueprint, { name, summary, listing: { setup, body }, storeAt }: PartRoutine): string {
  const [vectors, scalars] = rowDialects(blueprint, setup, (index) => `MF_AT(${storeAt + index}, x)`);
  // It is the first of a step to ask memory for these.
  const fetched = body.flatMap((line) =>
    name === 'fields' && line.kind === 'load' && line.array === 'f' ? line.index : [],
  );
  return render('part.c', {
    name,
    summary,
    fetched,
    setup: printLines(setup, scalars),
    body: printLines(body, vectors),
  });
}

function cRows(blueprint: Blueprint, { summary, listing }: Routine, { form }: Style, name: string): string {
  const facts = factsOf(blueprint);
  const { first, second, carriedCount } = halvesOf(listing.body, form, facts.q, [...facts.positive, ...facts.finite]);
  const [dialect, scalars] = rowDialects(blueprint, listing.setup, (index) =>
    index < facts.q ? `MF_OUT(${facts.q + index}, x)` : `starting[${index - facts.q}]`,
  );
  return render('rows.c', {
    ...facts,
    name,
    summary,
    setup: printLines(listing.setup, scalars),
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
  const parts = steppedPartsOf(blueprint, variant, style).map((part) => cPart(blueprint, part));
  const rows = [cRows(blueprint, routine, style, 'collide_rows'), ...parts].join('\n');
  return [
    `${headerOf(blueprint, style, [routine])}\n`,
    preludeFor(rows),
    'typedef mf_real real;\ntypedef mf_rows Rows;\n',
    rows,
  ].join('\n');
}
