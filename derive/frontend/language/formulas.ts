/** Reads all the formulas of a scheme file and its models: the table of each set, and what joins the sets. */
import { InputError, within } from '../../../common/errors.ts';
import { CALCULATIONS, type Calculation, namesBehind } from '../../algebra/calculation.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { ZERO } from '../../algebra/rational.ts';
import { RHO, TEMPERATURE } from '../../method/symbols.ts';
import { OMEGA } from '../../scheme/default-rates.ts';
import { isThermal } from '../../scheme/moments.ts';
import { isOfCell } from '../../scheme/names.ts';
import { methodOf, takesForce } from '../../scheme/options.ts';
import type { Formulas, Outline, Rate, Scheme } from '../../scheme/scheme.ts';
import { NO_SYSTEM } from '../../scheme/system.ts';
import { checkedNames } from './declarations.ts';
import { momentFor } from './keys.ts';
import { Namespace } from './namespace.ts';
import { type Draft, layersOf, type Pieces, placeOf } from './piece.ts';
import { RateReader } from './rate-reader.ts';

/** The key that each definition comes from, and each entry of a table, as `attractor3` and `omega3`. */
export type Places = ReadonlyMap<string, string>;

function readColumn(
  set: Draft,
  names: Namespace,
  what: 'attractor' | 'source',
  places: Map<string, string>,
): Map<number, Polynomial> {
  const column = new Map<number, Polynomial>();
  for (const piece of layersOf(set)) {
    for (const [key, text] of Object.entries(piece.file[`${what}s`] ?? {})) {
      const place = placeOf(piece, `${what}s.${key}`);
      if (what === 'attractor' && methodOf(set.outline).parts) {
        throw new InputError(
          `${place}: ${set.outline.collision} relaxes populations; give an "equilibrium", or use "collision: raw"`,
        );
      }
      const moment = within(place, () => momentFor(piece, key, set.outline, what));
      if (!moment) continue;
      column.set(moment.index, names.polynomial(piece, `${what}s.${key}`, text).times(moment.factor.inverse()));
      places.set(`${what}${moment.index}`, place);
    }
  }
  return column;
}

function readTable(set: Draft, names: Namespace, reader: RateReader, places: Map<string, string>): Formulas {
  const { outline, definitions } = set;
  const { parameters } = names.declared;
  const formulas = reader.defaults.map((_, index) => reader.rate(index));
  const [attractors, sources] = [readColumn(set, names, 'attractor', places), readColumn(set, names, 'source', places)];
  const author = layersOf(set).findLast(({ file }) => file.equilibrium !== undefined);
  const equilibrium =
    author &&
    outline.velocities.map((_, direction) =>
      names.polynomial(author, 'equilibrium', author.file.equilibrium as string, direction),
    );
  if (author) places.set('equilibrium', placeOf(author, 'equilibrium'));

  const meaningOf = (name: string): Calculation | undefined =>
    definitions.get(name) ?? formulas[Number(/^omega(\d+)$/.exec(name)?.[1])];
  // What is neither a parameter nor defined here comes from an input, a neighbour or another set.
  const varies = (name: string): boolean =>
    isOfCell(name) || (name.startsWith('$') && !parameters.has(name) && !definitions.has(name));
  const rates = reader.defaults.map((rate, index): Rate => {
    const [formula, place] = [formulas[index], reader.placeOf(index)];
    if (place) places.set(`omega${index}`, place);
    const free = rate.role === 'shear' ? formula.equals(OMEGA) : ![...namesBehind(formula, meaningOf)].some(varies);
    return { ...rate, formula, free };
  });
  return { parameters, definitions, attractors, sources, equilibrium, rates, laws: reader.laws };
}

/** The forces of all pieces add up. A model has an entry for each of three axes, or for as many as it serves. */
function readForce(set: Draft, names: Namespace, places: Map<string, string>): Calculation[] | undefined {
  const { axes } = set.outline;
  const forces = layersOf(set).flatMap((piece) => {
    const [{ force }, place] = [piece.file, placeOf(piece, 'force')];
    if (!force) return [];
    if (!takesForce(set.outline))
      throw new InputError(
        `${place}: ${set.outline.carried ? 'a scalar takes no force' : 'the scheme has "forcing: none"; choose another forcing'}`,
      );
    if (piece.model === undefined ? force.length !== axes.length : force.length < axes.length)
      throw new InputError(`${place}: needs ${axes.length} entries, one for each dimension, not ${force.length}`);
    places.set('force', place);
    return [axes.map((_, axis) => names.calculation(piece, `force[${axis}]`, force[axis]))];
  });
  return forces.length === 0
    ? undefined
    : forces.reduce((sum, force) => sum.map((part, axis) => CALCULATIONS.add(part, force[axis])));
}

function readDensity(set: Draft, names: Namespace, places: Map<string, string>): Calculation | undefined {
  const author = layersOf(set).findLast(({ file }) => file.density !== undefined);
  if (!author) return undefined;
  for (const name of ['rho', 'p']) places.set(`output ${name}`, placeOf(author, 'density'));
  return names.calculation(author, 'density', author.file.density as string | number);
}

/** A true density brings the outputs `rho` and `p` with it, and a conserved energy the `temperature` and `p`. */
function impliedOutputs({ outline }: Draft, names: Namespace, density?: Calculation): Record<string, Calculation> {
  if (density) return { rho: density, p: CALCULATIONS.multiply(RHO.minus(1).times(outline.cs2), density) };
  if (!isThermal(outline)) return {};
  const p = RHO.times(TEMPERATURE).times(outline.cs2);
  return names.declared.symbols.has('$temperature') ? { p } : { temperature: TEMPERATURE, p };
}

function readOutputs(
  set: Draft,
  names: Namespace,
  places: Map<string, string>,
  density?: Calculation,
): Map<string, Calculation> {
  const entries = layersOf(set).flatMap((piece) =>
    checkedNames(piece, 'outputs').map((name) => {
      const [place, { carried, axes }] = [placeOf(piece, `outputs.${name}`), set.outline];
      if (/^u[xyz]$/.test(name) && !(carried && axes.some((axis) => name === `u${axis}`)))
        throw new InputError(
          `${place}: only a system with "conserves: mass" can name its velocity, along its own axes`,
        );
      places.set(`output ${name}`, place);
      return [
        name,
        names.calculation(piece, `outputs.${name}`, piece.file.outputs?.[name] as string | number),
      ] as const;
    }),
  );
  return new Map([...Object.entries(impliedOutputs(set, names, density)), ...entries]);
}

function readWalls(set: Draft, names: Namespace): void {
  for (const piece of layersOf(set)) {
    for (const [key, text] of Object.entries(piece.file.walls ?? {})) {
      const [field, wall] = [key, text].map((formula) => names.calculation(piece, `walls.${key}`, formula));
      if (!names.neighbourhood.setWall(field, wall))
        throw new InputError(
          `${placeOf(piece, `walls.${key}`)}: no dx, dy, dz or laplacian takes this; write it just as it stands there`,
        );
    }
  }
}

/** The first of `parts` is the first set. The result has yet to be checked, and its viscosity to be solved for. */
export function readFormulas(parts: readonly (Pieces & { outline: Outline })[]): { scheme: Scheme; places: Places[] } {
  const sets = parts.map((part): Draft => ({ ...part, definitions: new Map() }));
  const names = new Namespace(sets);
  const readers = sets.map((set) => new RateReader(set, names));
  names.readLets();
  const places = sets.map(() => new Map<string, string>());
  const tables = sets.map((set, index) => readTable(set, names, readers[index], places[index]));
  const density = readDensity(sets[0], names, places[0]);
  const [force, outputs] = [readForce(sets[0], names, places[0]), readOutputs(sets[0], names, places[0], density)];
  readWalls(sets[0], names);

  const roots = tables.flatMap(({ attractors, sources, equilibrium = [], rates }) => [
    ...attractors.values(),
    ...sources.values(),
    ...equilibrium,
    ...rates.map(({ formula }) => formula),
  ]);
  const meaningOf = (name: string): Calculation | undefined =>
    sets.find(({ definitions }) => definitions.has(name))?.definitions.get(name) ??
    names.neighbourhood.formulaBehind(name);
  const used = new Set(
    [...roots, ...(force ?? []), ...outputs.values()].flatMap((root) => [...namesBehind(root, meaningOf)]),
  );
  const { inputs, units } = names.declared;
  const [flow, ...carried] = sets.map(
    ({ outline }, index): Scheme => ({
      ...outline,
      ...tables[index],
      system: NO_SYSTEM,
      units,
      density: 1,
      remarks: [],
    }),
  );
  const scalars = carried.map((scheme, index) => {
    const name = sets[index + 1].own.scalar as string;
    return { name, symbol: `$${name}`, offset: ZERO, scheme };
  });
  const system = { scalars, inputs, force, density, outputs, ...names.neighbourhood.finish(used, places[0]) };
  return { scheme: { ...flow, system }, places: places.map((own) => new Map([...names.places, ...own])) };
}
