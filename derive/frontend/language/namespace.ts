/** The names of a scheme file and its models. Each piece sees its own names first, so a model fits beside any other. */
import { InputError, within } from '../../../common/errors.ts';
import { closest, listOf, quote } from '../../../common/text.ts';
import { type Calculation, formatCalculation, namesIn, numberOf } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { builtinMeaning, builtinNamesOf, languageLimits, OF_A_VELOCITY, objectionTo } from '../../scheme/names.ts';
import type { Outline } from '../../scheme/scheme.ts';
import { elaborate, elaborateNumber, flatten } from './elaborate.ts';
import type { ModelFile } from './file.ts';

/** A scheme file's own formulas, or a model's. */
export interface Piece {
  /** The name or file of a model. */
  readonly model?: string;
  readonly file: ModelFile;
}

/** An error that already says where it is, and so passes through the formulas that lead to it. */
class Located extends Error {
  readonly error: InputError;

  constructor(error: InputError) {
    super(error.message);
    this.error = error;
  }
}

export function placeOf({ model }: Piece, key: string): string {
  return model === undefined ? key : `model ${model}: ${key}`;
}

export class Namespace {
  readonly parameters: Map<string, number> = new Map();
  readonly definitions: Map<string, Calculation> = new Map();
  /** The key that each definition comes from. */
  readonly places: Map<string, string> = new Map();
  private readonly outline: Outline;
  private readonly pieces: readonly Piece[];
  private readonly rateNamed: (group: string, piece: Piece) => Polynomial | string | undefined;
  /** For each piece, the names of its `let`s among the definitions. */
  private readonly symbols = new Map<Piece, Map<string, string>>();
  private readonly meanings = new Map<string, Polynomial>();
  private readonly lifted = new Map<string, Polynomial>();
  private readonly taken = new Set<string>();
  private readonly open: { symbol: string; name: string }[] = [];

  /** The first piece is the scheme's own. `rateNamed` gives `rate_shear` and the like their meaning in a piece. */
  constructor(outline: Outline, pieces: readonly Piece[], rateNamed: Namespace['rateNamed']) {
    this.outline = outline;
    this.pieces = pieces;
    this.rateNamed = rateNamed;
    // A scheme may give a model's parameter another default.
    for (const piece of [...pieces.slice(1), pieces[0]]) this.declareParameters(piece);
    for (const piece of pieces) {
      const names = this.checkedNames(piece, 'let');
      const twice = names.find((name) => Object.hasOwn(piece.file.parameters ?? {}, name));
      if (twice) throw new InputError(`${placeOf(piece, `let.${twice}`)}: it is a parameter too; choose another name`);
      this.symbols.set(piece, new Map(names.map((name) => [name, this.fresh(name)])));
    }
  }

  /** Reads every `let`, so that a mistake shows even in one that nothing uses. */
  readLets(): void {
    for (const piece of this.pieces) {
      for (const name of this.symbols.get(piece)?.keys() ?? []) {
        this.surfacing(() => this.meaningOfLet(piece, name, this.usesVelocity(piece, name) ? 0 : undefined));
      }
    }
  }

  /** With a `direction`, the formula may use the components and the weight of that velocity. */
  calculation(piece: Piece, key: string, text: string | number, direction?: number): Calculation {
    return this.surfacing(() => this.read(piece, key, text, direction));
  }

  polynomial(piece: Piece, key: string, text: string | number, direction?: number): Polynomial {
    const calculation = this.calculation(piece, key, text, direction);
    return within(placeOf(piece, key), () => this.flattened(calculation, placeOf(piece, key)));
  }

  define(stem: string, value: Calculation, place: string): Polynomial {
    const symbol = this.fresh(stem);
    this.definitions.set(symbol, value);
    this.places.set(symbol, place);
    return Polynomial.variable(symbol);
  }

  private checkedNames(piece: Piece, key: 'let' | 'parameters'): string[] {
    const names = Object.keys(piece.file[key] ?? {});
    if (names.length > languageLimits.names) {
      throw new InputError(`${placeOf(piece, key)}: there may be ${languageLimits.names} at most`);
    }
    for (const name of names) {
      const objection = objectionTo(name);
      if (objection) throw new InputError(`${placeOf(piece, key)}: ${quote(name)}: ${objection}`);
    }
    return names;
  }

  private declareParameters(piece: Piece): void {
    for (const name of this.checkedNames(piece, 'parameters')) {
      const text = piece.file.parameters?.[name] as string | number;
      this.parameters.set(
        `$${name}`,
        within(placeOf(piece, `parameters.${name}`), () => numberOf(elaborateNumber(text))),
      );
      this.taken.add(`$${name}`);
    }
  }

  private fresh(stem: string): string {
    let symbol = `$${stem}`;
    for (let count = 2; this.taken.has(symbol); count++) symbol = `$${stem}_${count}`;
    this.taken.add(symbol);
    return symbol;
  }

  private flattened(calculation: Calculation, place: string): Polynomial {
    return flatten(calculation, (part) => {
      const text = `${formatCalculation(part)} ${namesIn(part)}`;
      const name = this.lifted.get(text) ?? this.define(`part${this.lifted.size + 1}`, part, place);
      this.lifted.set(text, name);
      return name;
    });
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

  private read(piece: Piece, key: string, text: string | number, direction?: number): Calculation {
    return this.located(placeOf(piece, key), () => elaborate(text, (name) => this.resolve(piece, name, direction)));
  }

  private ownerOf(piece: Piece, name: string): Piece | undefined {
    return [piece, ...this.pieces].find((other) => this.symbols.get(other)?.has(name));
  }

  private usesVelocity(piece: Piece, name: string, seen: Set<string> = new Set()): boolean {
    const symbol = this.symbols.get(piece)?.get(name) as string;
    if (seen.has(symbol)) return false;
    seen.add(symbol);
    return (String(piece.file.let?.[name]).match(/(?<![\w.])[a-z]\w*/gi) ?? []).some((word) => {
      const owner = this.ownerOf(piece, word);
      return owner ? this.usesVelocity(owner, word, seen) : OF_A_VELOCITY.includes(word);
    });
  }

  /** A `let` that uses a velocity is written out for each. Any other keeps its name. */
  private meaningOfLet(piece: Piece, name: string, direction: number | undefined): Polynomial | string {
    const symbol = this.symbols.get(piece)?.get(name) as string;
    const [key, place] = [`${symbol} ${direction}`, placeOf(piece, `let.${name}`)];
    const known = this.meanings.get(key);
    if (known) return known;
    const start = this.open.findIndex((other) => other.symbol === symbol);
    if (start >= 0) {
      return `a circle of definitions: ${[...this.open.slice(start).map((other) => other.name), name].join(' → ')}`;
    }
    if (this.open.length > languageLimits.depth) return 'too many names are used before their definitions';
    this.open.push({ symbol, name });
    const value = this.read(piece, `let.${name}`, piece.file.let?.[name] as string | number, direction);
    this.open.pop();
    if (direction === undefined) {
      this.definitions.set(symbol, value);
      this.places.set(symbol, place);
    }
    const meaning =
      direction === undefined ? Polynomial.variable(symbol) : this.located(place, () => this.flattened(value, place));
    this.meanings.set(key, meaning);
    return meaning;
  }

  private ofVelocity(piece: Piece, name: string, direction: number): Polynomial | string {
    const { velocities, spacing, weights } = this.outline;
    const axis = OF_A_VELOCITY.indexOf(name);
    if (name === 'w') return Polynomial.from(weights[direction]);
    if (axis < spacing.length) return Polynomial.from(spacing[axis].mul(velocities[direction][axis]));
    return piece.model === undefined ? `the lattice has no ${name} axis` : Polynomial.ZERO;
  }

  private resolve(piece: Piece, name: string, direction: number | undefined): Calculation | string {
    const owner = this.ownerOf(piece, name);
    const isParameter = this.parameters.has(`$${name}`);
    const ofUser = (): Polynomial | string => {
      if (!owner || (isParameter && owner !== piece)) return Polynomial.variable(`$${name}`);
      if (!this.usesVelocity(owner, name)) return this.meaningOfLet(owner, name, undefined);
      return direction === undefined
        ? `${name} depends on x, y, z or w, which have a meaning in "equilibrium" alone`
        : this.meaningOfLet(owner, name, direction);
    };
    if (owner === piece || Object.hasOwn(piece.file.parameters ?? {}, name)) return ofUser();
    if (OF_A_VELOCITY.includes(name)) {
      return direction === undefined
        ? `${name} has a meaning in "equilibrium" alone`
        : this.ofVelocity(piece, name, direction);
    }
    const builtin = name.startsWith('rate_')
      ? this.rateNamed(name.slice('rate_'.length), piece)
      : builtinMeaning(name, this.outline, piece.model !== undefined);
    if (builtin !== undefined) return builtin;
    if (owner || isParameter) return ofUser();
    const own = this.pieces.flatMap(({ file }) => Object.keys({ ...file.parameters, ...file.let }));
    const guess = closest(name, [...own, ...builtinNamesOf(this.outline)]);
    const names = listOf([...own.slice(0, 12), 'rho', 'ux', 'Fx', 'omega', 'cs2', 'moments such as k_xx'], 'and');
    return `unknown name ${quote(name)}; ${guess ? `did you mean "${guess}"?` : `the names are ${names}`}`;
  }
}
