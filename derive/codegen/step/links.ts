/**
 * A kind of cell is a formula for one link: what comes back along it, from what went out. The step bounces every
 * population that meets a solid cell, so these formulas need only change it on its way out.
 */
import { groupBy } from '../../../common/collections.ts';
import { parseExpression } from '../../../common/expression.ts';
import type { Species } from '../../../common/kernel.ts';
import { memo } from '../../../common/memo.ts';
import { ownersOf, speciesOf } from '../../../common/species.ts';
import { calculate, simplestFraction } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { ONE } from '../../algebra/rational.ts';
import { evaluate, outputsOf } from '../../compiler/graph/evaluate.ts';
import { constant, NOTHING, type Program, type Value } from '../../compiler/graph/graph.ts';
import { elaborate } from '../../frontend/language/elaborate.ts';
import { type Cell, ofCell, outgoing, plain } from './cell.ts';
import type { Direction } from './patterns.ts';
import { accessOf, type Block, BlockBuilder, local } from './sweep.ts';

/** The two lowest bits of a cell's byte say what it is to the flow. Any other solid cell is a wall at rest. */
export const KINDS = { moves: 2, presses: 3 } as const;

/** The bit by which a solid cell holds the value of scalar number `index`. The last bit serves all further ones. */
export const holdingBit = (index: number): number => 4 << Math.min(index, 5);

/**
 * What is added to the population `out` before it bounces. `eq` and `eq_back` are the scheme's equilibria along the
 * link and against it. `moves`, `presses` and `holds` are 1 or 0, by the kind of the cell that the link leads to.
 */
const FORMULAS = {
  // Bounce-back with the push of a wall, or anti-bounce-back.
  flow: 'moves*(eq_back - eq) + presses*(eq + eq_back - 2*out)',
  // A scalar that is not held crosses only as the fluid carries it.
  scalar: 'holds*(eq + eq_back - 2*out) + (1 - holds)*(moves + presses)*(eq_back - eq)',
  // `flow` is the flow's whole population, and `c` the scalar above its offset.
  follower: 'c*added_to_flow + 2*holds*(c*flow - out)',
} as const;

const formulaOf = memo((name: keyof typeof FORMULAS) =>
  elaborate(parseExpression(FORMULAS[name]), Polynomial.variable),
);

function linkBlock(cell: Cell, equilibrium: Program, directions: readonly Direction[]): Block {
  const { facts, fields, weights } = cell.blueprint;
  const [{ e }] = directions;
  const builder = new BlockBuilder(`The link (${e.join(', ')})`);
  const { graph } = builder;
  const flag = (name: string, mask: number, value: number): Value =>
    builder.input(name, { kind: 'flag', offset: e, mask, value });
  const [moves, presses] = Object.entries(KINDS).map(([name, code]) => flag(name, 3, code));
  const scalars = speciesOf(facts).filter(({ scalar }) => scalar !== undefined);
  const fieldOf = (species: Species): string => fields[fields.length - scalars.length + scalars.indexOf(species)];
  const holds = (species: Species): Value => {
    const bit = holdingBit(scalars.indexOf(species));
    return flag(`holds${scalars.indexOf(species)}`, bit, bit);
  };

  /** The state half-way along the link: what the solid cell gives, and otherwise the fluid cell's own. */
  const onLink = memo((field: string): Value => {
    const own = builder.input(`own_${field}`, local(ofCell(field)));
    const given = builder.input(`given_${field}`, accessOf('state', { slot: cell.state.indexOf(field), offset: e }));
    const scalar = scalars.find((species) => fieldOf(species) === field);
    const isVelocity = /^u[xyz]$/.test(field);
    const gives = scalar ? holds(scalar) : isVelocity ? moves : graph.sum(moves, presses);
    const keeps = isVelocity ? presses : graph.difference(constant(ONE), gives);
    return builder.named(graph.sum(graph.product(gives, given), graph.product(keeps, own)), `link_${plain(field)}`);
  });
  const eq = outputsOf(
    evaluate(equilibrium, graph.arithmetic, (input) => {
      if (cell.state.includes(input)) return onLink(input);
      return cell.derivatives.includes(input) ? NOTHING : builder.input(input, cell.sourceOf(input));
    }),
  );

  const out = (i: number): Value => builder.input(`f${i}`, local(outgoing(i)));
  const [flow] = directions;
  const added = memo(({ i, back }: Direction): Value => {
    const species = speciesOf(facts)[ownersOf(facts)[i]];
    const values: Record<string, () => Value> = {
      moves: () => moves,
      presses: () => presses,
      holds: () => holds(species),
      out: () => out(i),
      eq: () => eq[i],
      eq_back: () => eq[back],
      c: () => graph.difference(onLink(fieldOf(species)), constant(simplestFraction(species.offset ?? 1))),
      flow: () => graph.sum(out(flow.i), cell.style.departures ? constant(weights[flow.i]) : NOTHING),
      added_to_flow: () => added(flow),
    };
    const formula = formulaOf(species.scalar === undefined ? 'flow' : species.follows ? 'follower' : 'scalar');
    return calculate(formula, graph.arithmetic, (name) => values[name]());
  });
  const results = directions.map((own) => [outgoing(own.i), graph.sum(out(own.i), added(own))] as const);
  return { ...builder.finish(results), link: e };
}

/** One for each velocity, with the populations of every set that has it. */
export function linkBlocks(cell: Cell): Block[] {
  const equilibrium = cell.stored(cell.blueprint.equilibrium());
  const bouncing = cell.directions.filter(({ e, back }) => back >= 0 && e.some(Boolean));
  return [...groupBy(bouncing, ({ e }) => e.join()).values()].map((all) => linkBlock(cell, equilibrium, all));
}
