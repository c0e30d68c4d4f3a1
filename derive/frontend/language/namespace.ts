/** The names of a scheme file and its models. Each piece sees its own names first, so a model fits beside any other. */
import { InputError, within } from '../../../common/errors.ts';
import { type Expression, operandsOf, parseExpression } from '../../../common/expression.ts';
import { closest, listOf, quote } from '../../../common/text.ts';
import { CALCULATIONS, type Calculation, flatten, formatCalculation, namesIn } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Axis } from '../../scheme/monomial.ts';
import {
  builtinMeaning,
  builtinNamesOf,
  languageLimits,
  meaningAlong,
  OF_A_POPULATION,
  OF_A_VELOCITY,
} from '../../scheme/names.ts';
import { checkedNames, type Declarations, declaringKey, readDeclarations } from './declarations.ts';
import { elaborate, type Written } from './elaborate.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { type Draft, type Piece, piecesOf, placeOf } from './piece.ts';

/** An error that already says where it is, and so passes through the formulas that lead to it. */
class Located extends Error {
  readonly error: InputError;

  constructor(error: InputError) {
    super(error.message);
    this.error = error;
  }
}

/** Where a formula is read. A `let` that uses a velocity is read in the set that asks for it. */
interface Site {
  readonly piece: Piece;
  readonly set: Draft;
  readonly direction?: number;
  readonly inSum?: boolean;
}

/** In a scalar's formulas too, these are the first set's. */
const OF_THE_FLOW = /^(rho|inertia|temperature|F[xyz]|rate_shear|rate_bulk|nu0|strain)$/;

/** A user's own name wins over these, which came later than the language. */
const LATER = [...OF_A_POPULATION.keys(), 'nu0', 'strain', 'temperature'];

function namesOutsideSums(node: Expression): string[] {
  if (node.kind === 'name') return [node.name];
  return node.kind === 'call' && node.name === 'sum' ? [] : operandsOf(node).flatMap(namesOutsideSums);
}

export class Namespace {
  readonly declared: Declarations;
  readonly neighbourhood: Neighbourhood = new Neighbourhood();
  /** The key that each definition comes from. */
  readonly places: Map<string, string> = new Map();
  private readonly sets: readonly Draft[];
  private readonly pieces: readonly Piece[];
  /** For each piece, the names of its `let`s among the definitions. */
  private readonly symbols = new Map<Piece, Map<string, string>>();
  private readonly meanings = new Map<string, Polynomial>();
  private readonly followsVelocity = new Map<string, boolean>();
  private readonly lifted = new Map<string, Polynomial>();
  private readonly taken: Set<string>;
  private readonly open: { symbol: string; name: string }[] = [];

  constructor(sets: readonly Draft[]) {
    this.sets = sets;
    this.pieces = sets.flatMap(piecesOf);
    this.declared = readDeclarations(this.pieces);
    this.taken = new Set(this.declared.symbols);
    for (const { own, definitions } of sets.slice(1)) definitions.set(`$${own.scalar}`, Polynomial.variable('rho'));
    for (const piece of this.pieces) {
      const names = checkedNames(piece, 'let');
      const twice = names.find((name) => declaringKey(piece, name));
      if (twice) {
        const kind =
          { parameters: 'a parameter', inputs: 'an input' }[declaringKey(piece, twice) as string] ?? 'a scalar';
        throw new InputError(`${placeOf(piece, `let.${twice}`)}: it is ${kind} too; choose another name`);
      }
      this.symbols.set(piece, new Map(names.map((name) => [name, this.fresh(name)])));
    }
  }

  /** Reads every `let`, so that a mistake shows even in one that nothing uses. */
  readLets(): void {
    for (const piece of this.pieces) {
      for (const name of this.symbols.get(piece)?.keys() ?? []) {
        this.surfacing(() => this.meaningOfLet(piece, name, { ...this.siteOf(piece, 0), inSum: true }));
      }
    }
  }

  /** With a `direction`, the formula may use the components and the weight of that velocity. */
  calculation(piece: Piece, key: string, text: string | number, direction?: number): Calculation {
    return this.surfacing(() => this.read(this.siteOf(piece, direction), key, text));
  }

  polynomial(piece: Piece, key: string, text: string | number, direction?: number): Polynomial {
    const calculation = this.calculation(piece, key, text, direction);
    return within(placeOf(piece, key), () => this.flattened(this.siteOf(piece).set, calculation, placeOf(piece, key)));
  }

  define(set: Draft, stem: string, value: Calculation, place: string): Polynomial {
    const symbol = this.fresh(stem);
    set.definitions.set(symbol, value);
    this.places.set(symbol, place);
    return Polynomial.variable(symbol);
  }

  private siteOf(piece: Piece, direction?: number): Site {
    return { piece, set: this.sets.find((set) => piecesOf(set).includes(piece)) as Draft, direction };
  }

  private fresh(stem: string): string {
    let symbol = `$${stem}`;
    for (let count = 2; this.taken.has(symbol); count++) symbol = `$${stem}_${count}`;
    this.taken.add(symbol);
    return symbol;
  }

  /** Gives a name to a part of a formula, and the same one each time. */
  private lift(set: Draft, part: Calculation, place: string, stem: string = `part${this.lifted.size + 1}`): Polynomial {
    const text = `${this.sets.indexOf(set)} ${formatCalculation(part)} ${namesIn(part)}`;
    const name = this.lifted.get(text) ?? this.define(set, stem, part, place);
    this.lifted.set(text, name);
    return name;
  }

  private flattened(set: Draft, calculation: Calculation, place: string): Polynomial {
    return flatten(calculation, (part) => this.lift(set, part, place));
  }

  private surfacing<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof Located ? error.error : error;
    }
  }

  private located<T>(place: string, action: () => T): T {
    try {
      return within(place, action);
    } catch (error) {
      throw error instanceof InputError ? new Located(error) : error;
    }
  }

  private read(start: Site, key: string, text: string | number): Calculation {
    const place = placeOf(start.piece, key);
    const at = (site: Site, source: Written): Calculation =>
      elaborate(
        source,
        (name) => this.resolve(site, name, place),
        (name, operands) => {
          if (!/^(sum|d[xyz]|laplacian)$/.test(name)) return undefined;
          if (operands.length !== 1) return `${name} takes 1 value, not ${operands.length}`;
          if (name !== 'sum') return this.derivative(site, name, at(site, operands[0]), place);
          const terms = site.set.outline.velocities.map((_, direction) =>
            at({ ...site, direction, inSum: true }, operands[0]),
          );
          return this.lift(site.set, terms.reduce(CALCULATIONS.add), place, 'sum');
        },
      );
    return this.located(place, () => at(start, text));
  }

  private derivative({ piece, set }: Site, name: string, field: Calculation, place: string): Polynomial | string {
    const [flow] = this.sets;
    const along = name === 'laplacian' ? undefined : (name[1] as Axis);
    if (along && !flow.outline.axes.includes(along))
      return piece.model === undefined ? `the lattice has no ${along} axis` : Polynomial.ZERO;
    // A field is a formula of the first set, which knows another set's moments by a name alone.
    const isShared = set === flow || namesIn(field).every((inner) => /^(\$|u[xyz]$)/.test(inner));
    return this.neighbourhood.derivative(along, isShared ? field : this.lift(set, field, place), place, (stem) =>
      this.fresh(stem),
    );
  }

  private ownerOf(piece: Piece, name: string): Piece | undefined {
    return [piece, ...this.pieces].find((other) => this.symbols.get(other)?.has(name));
  }

  /** Whether a name means something of a user's, in this piece. */
  private isUsers(piece: Piece, name: string): boolean {
    if (this.symbols.get(piece)?.has(name) || declaringKey(piece, name)) return true;
    const isDefined = this.ownerOf(piece, name) !== undefined || this.declared.symbols.has(`$${name}`);
    return isDefined && LATER.includes(name) && !piece.builtin;
  }

  private usesVelocity(piece: Piece, name: string): boolean {
    const symbol = this.symbols.get(piece)?.get(name) as string;
    if (!this.followsVelocity.has(symbol)) {
      this.followsVelocity.set(symbol, false);
      const formula = this.located(placeOf(piece, `let.${name}`), () =>
        parseExpression(String(piece.file.let?.[name])),
      );
      const follows = namesOutsideSums(formula).some((word) => {
        if (OF_A_VELOCITY.includes(word) || (OF_A_POPULATION.has(word) && !this.isUsers(piece, word))) return true;
        const owner = this.ownerOf(piece, word);
        return owner !== undefined && this.usesVelocity(owner, word);
      });
      this.followsVelocity.set(symbol, follows);
    }
    return this.followsVelocity.get(symbol) as boolean;
  }

  /** A `let` that uses a velocity is written out for each. Any other keeps its name. */
  private meaningOfLet(piece: Piece, name: string, asker: Site): Polynomial | string {
    const symbol = this.symbols.get(piece)?.get(name) as string;
    const isWrittenOut = this.usesVelocity(piece, name);
    if (isWrittenOut && asker.direction === undefined)
      return `${name} depends on x, y, z, w or f, which have a meaning in "equilibrium" and in a sum alone`;
    const site = isWrittenOut ? { ...asker, piece } : this.siteOf(piece);
    const [key, place] = [
      `${symbol} ${this.sets.indexOf(site.set)} ${site.direction} ${site.inSum}`,
      placeOf(piece, `let.${name}`),
    ];
    const known = this.meanings.get(key);
    if (known) return known;
    const start = this.open.findIndex((other) => other.symbol === symbol);
    if (start >= 0) {
      return `a circle of definitions: ${[...this.open.slice(start).map((other) => other.name), name].join(' → ')}`;
    }
    if (this.open.length > languageLimits.depth) return 'too many names are used before their definitions';
    this.open.push({ symbol, name });
    const value = this.read(site, `let.${name}`, piece.file.let?.[name] as string | number);
    this.open.pop();
    if (!isWrittenOut) {
      site.set.definitions.set(symbol, value);
      this.places.set(symbol, place);
    }
    const meaning = isWrittenOut
      ? this.located(place, () => this.flattened(site.set, value, place))
      : Polynomial.variable(symbol);
    this.meanings.set(key, meaning);
    return meaning;
  }

  private builtin(site: Site, name: string, place: string): Polynomial | string | undefined {
    const { piece, set, direction, inSum } = site;
    const [[flow], inModel] = [this.sets, piece.model !== undefined];
    if (OF_A_VELOCITY.includes(name) || OF_A_POPULATION.has(name)) {
      if (OF_A_POPULATION.has(name) && !inSum) return `${name} has a meaning in a sum alone, as in sum(x*${name})`;
      return direction === undefined
        ? `${name} has a meaning in "equilibrium" and in a sum alone`
        : meaningAlong(name, direction, set.outline, inModel);
    }
    if (set !== flow && OF_THE_FLOW.test(name)) {
      const meaning = this.builtin({ piece, set: flow }, name, place);
      return meaning instanceof Polynomial && !meaning.constant ? this.lift(flow, meaning, place, name) : meaning;
    }
    return /^(rate_.*|nu0|strain)$/.test(name)
      ? set.ofRates?.(name, piece)
      : builtinMeaning(name, set.outline, inModel);
  }

  private resolve(site: Site, name: string, place: string): Calculation | string {
    const { piece } = site;
    const [owner, isDeclared] = [this.ownerOf(piece, name), this.declared.symbols.has(`$${name}`)];
    const builtin = this.isUsers(piece, name) ? undefined : this.builtin(site, name, place);
    if (builtin !== undefined) return builtin;
    if (isDeclared && owner !== piece) return Polynomial.variable(`$${name}`);
    if (owner) return this.meaningOfLet(owner, name, site);
    const own = this.pieces.flatMap(({ file }) =>
      Object.keys({ ...file.parameters, ...file.inputs, ...file.scalars, ...file.let }),
    );
    const guess = closest(name, [...own, ...builtinNamesOf(site.set.outline)]);
    const names = listOf([...own.slice(0, 12), 'rho', 'ux', 'Fx', 'omega', 'cs2', 'moments such as k_xx'], 'and');
    return `unknown name ${quote(name)}; ${guess ? `did you mean "${guess}"?` : `the names are ${names}`}`;
  }
}
