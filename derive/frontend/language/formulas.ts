/** Reads the attractors, the equilibrium and the rates of a scheme file and its models. */
import { InputError, within } from '../../../common/errors.ts';
import { parseExpression } from '../../../common/expression.ts';
import { closest, listOf, quote } from '../../../common/text.ts';
import { type Calculation, namesBehind } from '../../algebra/calculation.ts';
import { expand } from '../../algebra/expand.ts';
import { format } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { isZero, type Rational } from '../../algebra/rational.ts';
import { defaultRates, OMEGA } from '../../scheme/default-rates.ts';
import { AXES, type Axis, tabulate } from '../../scheme/monomial.ts';
import { isOfCell } from '../../scheme/names.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Formulas, Outline, Rate } from '../../scheme/scheme.ts';
import { Namespace, type Piece, placeOf } from './namespace.ts';

/** The scheme's own formulas, the models that its file lists, and those that were added from outside. */
export interface Pieces {
  readonly own: Piece;
  readonly listed: readonly Piece[];
  readonly added: readonly Piece[];
}

/** The key that each definition comes from, and each attractor and rate, as `attractor3` and `omega3`. */
export type Places = ReadonlyMap<string, string>;

const GROUP = /^(shear|bulk|diffusion|even|odd|order\d+)$/;

/** The moment of which a key is a multiple. For a rate it is enough that the two are the same on the lattice. */
function momentNamed(
  key: string,
  outline: Outline,
  onLattice: boolean,
): { index: number; factor: Rational } | undefined {
  const polynomial = expand(parseExpression(key), (name) => {
    if (!AXES.includes(name as Axis)) throw new InputError(`${quote(name)} is not x, y or z`);
    return Polynomial.from(outline.axes.includes(name as Axis) ? Polynomial.variable(name) : 0);
  });
  if (polynomial.isZero || polynomial.terms.some(({ powers }) => powers.some(([, power]) => power < 0)))
    return undefined;
  const matches = (factorOf: (moment: Polynomial) => Rational | undefined): ReturnType<typeof momentNamed> =>
    outline.moments.flatMap(({ polynomial: moment }, index) => {
      const factor = factorOf(moment);
      return factor && !isZero(factor) ? { index, factor } : [];
    })[0];
  const values = tabulate(polynomial, outline);
  const alike = (moment: Polynomial): Rational | undefined => {
    const own = tabulate(moment, outline);
    const pivot = own.findIndex((value) => !isZero(value));
    const factor = values[pivot].div(own[pivot]);
    return own.every((value, index) => value.mul(factor).equals(values[index])) ? factor : undefined;
  };
  return matches((moment) => {
    const factor = alike(moment);
    return factor && (onLattice || moment.times(factor).equals(polynomial)) ? factor : undefined;
  });
}

function listMoments({ moments }: Outline): string {
  const texts = moments.filter(({ role }) => role !== 'conserved').map(({ polynomial }) => format(polynomial));
  return texts.length > 12 ? `${texts.slice(0, 12).join(', ')}, …` : listOf(texts, 'and');
}

/** A model's key that this lattice lacks is passed over. */
function relaxedMoment(piece: Piece, key: string, outline: Outline, what: string): ReturnType<typeof momentNamed> {
  const found = momentNamed(key, outline, what === 'rate');
  if (!found && piece.model === undefined) {
    throw new InputError(
      `it is not one of the moments, which are ${listMoments(outline)}; list your own under "moments"`,
    );
  }
  if (found && outline.moments[found.index].role === 'conserved') {
    throw new InputError(`this moment is conserved, and so has no ${what}`);
  }
  return found;
}

/** The rates that each key of a piece sets, with the least specific keys first. */
function ratesSetBy(piece: Piece, rates: readonly Rate[], outline: Outline): [key: string, indices: number[]][] {
  const groups = [...new Set(rates.flatMap((rate) => rate.groups))];
  const { parts } = methodOf(outline);
  const indicesOf = (key: string): number[] => {
    if (groups.includes(key)) return rates.flatMap((rate, index) => (rate.groups.includes(key) ? index : []));
    const isGroup = GROUP.test(key) || /[a-w]/i.test(key);
    if (!isGroup && !parts) return [relaxedMoment(piece, key, outline, 'rate')?.index ?? []].flat();
    // A model may name an order that a small lattice lacks, but not what the collision cannot give it.
    const isMain = /^(shear|diffusion)$/.test(key);
    if (piece.model !== undefined && GROUP.test(key) && !parts && !isMain) return [];
    const guess = closest(key, groups);
    const scope = parts ? `the ${outline.collision} collision has only` : 'name a moment, or one of';
    throw new InputError(
      `there is no such rate; ${guess ? `did you mean "${guess}"?` : `${scope} ${listOf(groups, 'and')}`}`,
    );
  };
  const rank = (key: string): number => (/^(even|odd)$/.test(key) ? 0 : GROUP.test(key) ? 1 : 2);
  return Object.keys(piece.file.rates ?? {})
    .sort((a, b) => rank(a) - rank(b))
    .map((key) => [key, within(placeOf(piece, `rates.${key}`), () => indicesOf(key))]);
}

export function readFormulas(outline: Outline, { own, listed, added }: Pieces): Formulas & { places: Places } {
  const defaults = defaultRates(outline);
  const main = defaults.findIndex(({ role }) => role === 'shear');
  const pieces = [own, ...listed, ...added];
  // A file's own formulas win over the models that it lists. But each model builds on the shear rate before it.
  const layers = [...listed, own, ...added];
  const settings = new Map(pieces.map((piece) => [piece, ratesSetBy(piece, defaults, outline)]));
  const setter = (piece: Piece, index: number): string | undefined =>
    settings.get(piece)?.findLast(([, indices]) => indices.includes(index))?.[0];

  const known = new Map<string, Polynomial>();
  const places = new Map<string, string>();
  /** As the pieces before `end` leave it. */
  function rateOf(index: number, end?: Piece): Polynomial {
    const order = defaults[index].role === 'shear' ? pieces : layers;
    const piece = order.slice(0, end && order.indexOf(end)).findLast((other) => setter(other, index));
    if (!piece) return defaults[index].formula;
    const key = setter(piece, index) as string;
    const place = placeOf(piece, `rates.${key}`);
    if (!end) places.set(`omega${index}`, place);
    const id = `${pieces.indexOf(piece)} ${key}`;
    if (!known.has(id)) {
      const value = names.calculation(piece, `rates.${key}`, piece.file.rates?.[key] as string | number);
      const isSimple =
        value instanceof Polynomial && (value.constant || value.equals(Polynomial.variable(value.variables[0])));
      known.set(id, isSimple ? value : names.define(`omega_${GROUP.test(key) ? key : `moment${index}`}`, value, place));
    }
    return known.get(id) as Polynomial;
  }

  const names: Namespace = new Namespace(outline, pieces, (group, piece) => {
    const index = defaults.findIndex(({ groups }) => groups.includes(group));
    // Where there is no such group, the populations or the one stress have a single rate.
    const found = index < 0 && /^(bulk|even)$/.test(group) ? main : index;
    if (found < 0) return group === 'shear' ? 'a scalar has no shear rate, so this is for flows alone' : undefined;
    return piece !== own && setter(piece, found) ? rateOf(found, piece) : Polynomial.variable(`omega${found}`);
  });
  names.readLets();
  const formulas = defaults.map((_, index) => rateOf(index));

  const attractors = new Map<number, Polynomial>();
  for (const piece of layers) {
    for (const [key, text] of Object.entries(piece.file.attractors ?? {})) {
      const place = placeOf(piece, `attractors.${key}`);
      if (methodOf(outline).parts) {
        throw new InputError(
          `${place}: ${outline.collision} relaxes populations; give an "equilibrium", or use "collision: raw"`,
        );
      }
      const moment = within(place, () => relaxedMoment(piece, key, outline, 'attractor'));
      if (!moment) continue;
      attractors.set(moment.index, names.polynomial(piece, `attractors.${key}`, text).times(moment.factor.inverse()));
      places.set(`attractor${moment.index}`, place);
    }
  }

  const author = layers.findLast(({ file }) => file.equilibrium !== undefined);
  const equilibrium =
    author &&
    outline.velocities.map((_, direction) =>
      names.polynomial(author, 'equilibrium', author.file.equilibrium as string, direction),
    );
  if (author) places.set('equilibrium', placeOf(author, 'equilibrium'));

  const { parameters, definitions } = names;
  const meaningOf = (name: string): Calculation | undefined =>
    definitions.get(name) ?? formulas[Number(/^omega(\d+)$/.exec(name)?.[1])];
  const rates = defaults.map((rate, index): Rate => {
    const formula = formulas[index];
    const free = rate.role === 'shear' ? formula.equals(OMEGA) : ![...namesBehind(formula, meaningOf)].some(isOfCell);
    return { ...rate, formula, free };
  });
  return { parameters, definitions, attractors, equilibrium, rates, places: new Map([...names.places, ...places]) };
}
