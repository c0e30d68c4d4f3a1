/** The adjoint of a sweep: its blocks in reverse order, each as the adjoint of its program. */
import { adjointOf } from '../../compiler/passes/adjoint.ts';
import { type Cell, plain } from './cell.ts';
import { readSweep, stepSweep } from './forward.ts';
import { gatheredLocals, transposedDerivatives } from './neighbours.ts';
import {
  type Access,
  type Block,
  blockOf,
  copying,
  type Grid,
  local,
  type Procedure,
  type Source,
  type Sweep,
  sweepOf,
} from './sweep.ts';

/** The local that holds the gradient with respect to a value. */
const by = (name: string): string => `by_${name}`;

/** The inputs that have a slot in `gradients`, in its order. */
export function differentiated({ blueprint, inputs }: Cell): string[] {
  const { drive, axes, facts } = blueprint;
  const parameters = Object.keys(facts.parameters ?? {}).map((name) => `$${name}`);
  return [...drive.inputs.slice(0, axes.length), ...inputs, 'omega', ...parameters];
}

/** Where the gradients end up: those of the populations in `back`, and the others in `gradients`. */
function gradientSinks(cell: Cell): Map<string, Access> {
  return new Map([
    ...cell.directions.map(({ i }) => [by(`f${i}`), cell.population('back', 'read', i)] as const),
    ...differentiated(cell).map((_, slot) => [by(`setting${slot}`), cell.own('gradients', slot)] as const),
  ]);
}

function gradientLocal(cell: Cell, input: string, source: Source): string | undefined {
  if (source.kind === 'local') return by(source.name);
  if (source.kind === 'grid' && source.array === 'f') return by(input);
  const slot = differentiated(cell).indexOf(input);
  return slot < 0 ? undefined : by(`setting${slot}`);
}

/** `known` has the gradients that earlier blocks have begun, to which this one adds. It learns of the new ones. */
function reversedBlock(cell: Cell, { program, sources, results, link }: Block, known: Set<string>): Block {
  const weighted = [...results].filter(([, result]) => known.has(by(result)));
  const wanted = [...sources].flatMap(([input, source]) => {
    const name = gradientLocal(cell, input, source);
    return name ? { input, name } : [];
  });
  // What a block overwrites has no effect but through that block.
  const replaced = weighted.map(([, result]) => by(result));
  const sums = wanted.filter(({ name }) => known.has(name) && !replaced.includes(name));
  const further = new Map<string, Source>([
    ...weighted.map(([output, result]) => [`weight_${plain(output)}`, local(by(result))] as const),
    ...sums.map(({ name }) => [`so_far_${name}`, local(name)] as const),
  ]);
  const adjoint = adjointOf(
    program,
    new Map(weighted.map(([output]) => [output, `weight_${plain(output)}`])),
    wanted.map(({ input, name }) => ({ input, onto: further.has(`so_far_${name}`) ? `so_far_${name}` : undefined })),
  );
  for (const { name } of wanted) known.add(name);
  const outputs = wanted.map(({ name }, index) => [`post${index}`, name] as const);
  return { ...blockOf(adjoint, (input) => further.get(input) ?? (sources.get(input) as Source), outputs), link };
}

/** The weight of each result lies in `weights`, where the sweep would have stored that result. */
function adjointSweep(cell: Cell, { name, blocks, sinks }: Sweep, weights: Grid): Sweep {
  const ends = new Map([
    ...gradientSinks(cell),
    ...gatheredLocals(cell).map((name, slot) => [by(name), cell.own('spare', slot)] as const),
  ]);
  const seeds = new Map<string, Source | undefined>([
    ...[...sinks].map(([result, access]) => [by(result), { ...access, array: weights }] as const),
    ...[...ends].filter(([, { array }]) => array === 'gradients'),
  ]);
  // The derivatives come from other cells, and so are left to a sweep of their own.
  const own = blocks.filter(({ results }) => ![...results.values()].some((result) => ends.has(by(result))));
  const read = (some: readonly Block[]): string[] =>
    some.flatMap(({ sources }) => [...sources].flatMap(([input, source]) => gradientLocal(cell, input, source) ?? []));
  // A link may not run, and some results nothing adds to.
  const unset = [
    ...read(own.filter(({ link }) => link)),
    ...[...ends.keys()].filter((end) => !read(own).includes(end)),
  ];
  for (const gradient of unset) if (!seeds.has(gradient)) seeds.set(gradient, undefined);

  const known = new Set(seeds.keys());
  const reversed = own.toReversed().map((block) => reversedBlock(cell, block, known));
  const forward = blocks.filter(({ link }) => !link);
  return sweepOf(`${name}_adjoint`, [...forward, copying('The weights', seeds), ...reversed], ends);
}

/** Adds what the populations of a cell do through the fields that its neighbours read. */
function fieldsAdjoint(cell: Cell, { name, blocks: [block] }: Sweep): Sweep {
  const sinks = gradientSinks(cell);
  const results = [...block.results.values()].map(by);
  const known = new Set([...sinks.keys(), ...results]);
  const blocks = [copying('The gradients so far', sinks), transposedDerivatives(cell, results)];
  return sweepOf(`${name}_adjoint`, [...blocks, reversedBlock(cell, block, known)], sinks);
}

export function adjointProcedures(cell: Cell, first?: Sweep): Procedure[] {
  const last = first && fieldsAdjoint(cell, first);
  const around = (sweep: Sweep): Sweep[] => (first && last ? [first, sweep, last] : [sweep]);
  const gives = 'It gives `back`, the gradient with respect to `f`, and adds the others to `gradients`.';
  return [
    {
      name: 'step_adjoint',
      about: `Differentiates the sum of \`weight\` times what a step makes of \`f\`. ${gives}`,
      sweeps: around(adjointSweep(cell, stepSweep(cell), 'weight')),
    },
    {
      name: 'read_state_adjoint',
      about: `Differentiates the sum of \`weight\` times the state of \`f\`. ${gives}`,
      sweeps: around(adjointSweep(cell, readSweep(cell), 'weight')),
    },
  ];
}
