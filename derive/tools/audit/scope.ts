/** What the names in a formula file stand for: ours, a formula that the user has given, or one of its temporaries. */
import { InputError, within } from '../../../common/errors.ts';
import { type Expression, parseExpression } from '../../../common/expression.ts';
import { memo } from '../../../common/memo.ts';
import { quote } from '../../../common/text.ts';
import { expand } from '../../algebra/expand.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { type Code, readCode } from './code.ts';
import { exactly, withDecimalsNamed } from './decimals.ts';
import { type Assignment, PATH } from './formula-file.ts';
import { directionOf, renumbered } from './indices.ts';
import { listsOf } from './lists.ts';
import { adviceFor, type Names, translator } from './names.ts';
import { vocabularyOf } from './vocabulary.ts';

export interface Entry {
  readonly statement: Assignment;
  /** What its target stands for. */
  readonly name: string;
  readonly index: number;
}

export interface Needs {
  /** The statements themselves, and all that they come to use. */
  readonly needed: Set<Entry>;
  /** Where each name that has no meaning first stands. */
  readonly unknown: Map<string, { entry: Entry; offset?: number }>;
}

const IS_PATH = new RegExp(`^\\s*${PATH}(\\([\\w, ]*\\))?\\s*$`);

export const isPath = (text: string): boolean => IS_PATH.test(text);

/** How many temporaries may wait on ones that are defined after them. */
const MOST_OPEN = 100;

export class Scope {
  readonly entries: readonly Entry[];
  /** The constants that have served as a subscript. */
  readonly subscripts = new Set<string>();
  /** Gives one of our names, a formula in them, or else the name as it is. */
  readonly translate: (name: string) => string;

  private readonly scheme: Scheme;
  private readonly constants: ReadonlyMap<string, number>;
  private readonly shadowed: readonly string[];
  private readonly assigned: ReadonlySet<string>;
  private readonly types: ReadonlySet<string>;
  private readonly open = new Set<Entry>();

  constructor(scheme: Scheme, statements: readonly Assignment[], names: Names, constants: ReadonlyMap<string, number>) {
    this.scheme = scheme;
    this.constants = constants;
    // A code may have an x of its own.
    this.shadowed = statements.map(({ target }) => target).filter((target) => /^[xyz]$/.test(target));
    const plain = translator(names, (name) => this.isOurs(name) || listsOf(scheme).has(name));
    this.translate = memo((name) => (plain(name) === name ? this.bySubscript(name, plain, names) : plain(name)));
    this.entries = statements.map((statement, index) => ({ statement, name: this.translate(statement.target), index }));
    this.assigned = new Set(this.entries.map(({ name }) => name));
    this.types = new Set(statements.flatMap(({ types }) => types));
  }

  /** A code may have one rate, `omega`, for several moments. */
  isOurs(name: string): boolean {
    return (vocabularyOf(this.scheme).has(name) && !this.shadowed.includes(name)) || name === 'omega';
  }

  isValue(name: string): boolean {
    const meaning = this.translate(name);
    return this.isOurs(meaning) || !isPath(meaning) || this.assigned.has(meaning);
  }

  later({ name, index }: Entry): Entry | undefined {
    return this.entries.find((other) => other.index > index && other.name === name);
  }

  /** Only what a formula comes to use is read, so the rest may be any code. */
  needsOf(entries: readonly Entry[]): Needs {
    const needed = new Set(entries);
    const unknown: Needs['unknown'] = new Map();
    for (const entry of needed) {
      const { operator, target } = entry.statement;
      const start = this.startOf(entry);
      const uses = [...this.codeOf(entry).names, ...(operator && !start ? [{ name: target, offset: undefined }] : [])];
      for (const { name, offset } of uses) {
        const meaning = this.translate(name);
        const definition = this.definitionOf(meaning, entry);
        if (definition) needed.add(definition);
        else if (!this.isOurs(meaning) && isPath(meaning) && !unknown.has(meaning))
          unknown.set(meaning, { entry, offset });
      }
      if (start) needed.add(start);
    }
    return { needed, unknown };
  }

  /** What `translate` gave, as a polynomial. */
  readonly formulaOf: (meaning: string) => Polynomial = memo((meaning) => {
    if (isPath(meaning)) return Polynomial.variable(meaning);
    const { defined, inputs } = vocabularyOf(this.scheme);
    return within(`the name that stands for ${meaning}`, () =>
      expand(parseExpression(meaning), (name) => {
        if (this.isOurs(name)) return Polynomial.variable(name);
        throw new InputError(`unknown name ${quote(name)}${adviceFor(name, [...defined, ...inputs])}`);
      }),
    );
  });

  /** The value of a statement, with its temporaries written in and each decimal as a name. */
  readonly polynomialOf: (entry: Entry) => Polynomial = memo((entry) => {
    const { statement } = entry;
    if (this.open.has(entry) || this.open.size > MOST_OPEN) {
      throw new InputError(`${statement.placeOf()}: ${statement.target} is used before it has a value`);
    }
    const values = this.operandsOf(entry);
    const right = this.codeOf(entry).expression;
    const expression: Expression = statement.operator
      ? { kind: 'binary', operator: statement.operator, left: { kind: 'name', name: '' }, right }
      : right;
    return statement.locate(() => {
      try {
        return expand(withDecimalsNamed(expression), (name) => values.get(name) ?? Polynomial.variable(name));
      } catch (error) {
        // As names, decimals may make a divisor a sum, or an exponent no number.
        if (!(error instanceof InputError)) throw error;
        return expand(expression, (name) => exactly(values.get(name) as Polynomial));
      }
    });
  });

  private readonly codeOf = memo(({ statement }: Entry): Code => {
    const isIndex = (word: string): boolean => this.constants.has(word);
    const context = { isValue: (name: string) => this.isValue(name), isIndex, types: this.types };
    return statement.locate(() => readCode(statement.text, context));
  });

  /** By the names in the statement. What `+=` adds to has the empty name. */
  private operandsOf(entry: Entry): Map<string, Polynomial> {
    const meaningOf = (name: string): Polynomial => {
      const definition = this.definitionOf(this.translate(name), entry);
      return definition ? this.polynomialOf(definition) : this.formulaOf(this.translate(name));
    };
    this.open.add(entry);
    try {
      const values = new Map(this.codeOf(entry).names.map(({ name }) => [name, meaningOf(name)]));
      const start = this.startOf(entry);
      if (entry.statement.operator)
        values.set('', start ? this.polynomialOf(start) : meaningOf(entry.statement.target));
      return values;
    } finally {
      this.open.delete(entry);
    }
  }

  /** A word that spells a velocity means that one, even if the code counts its populations in another order. */
  private bySubscript(name: string, plain: (name: string) => string, names: Names): string {
    const spelled = (word: string): number | undefined =>
      Object.hasOwn(names, word) ? undefined : directionOf(this.scheme, word);
    const found =
      renumbered(name, spelled).find((form) => /^(f|feq|post|S)\d+$/.test(plain(form.name))) ??
      renumbered(name, (word) => this.constants.get(word)).find((form) => plain(form.name) !== form.name);
    if (found) this.subscripts.add(found.word);
    return found ? plain(found.name) : name;
  }

  private earlier({ name, index }: Entry): Entry | undefined {
    return this.entries.findLast((other) => other.index < index && other.name === name);
  }

  private definitionOf(name: string, user: Entry): Entry | undefined {
    if (this.isOurs(name) || !isPath(name)) return undefined;
    return this.earlier({ ...user, name }) ?? this.later({ ...user, name });
  }

  /** What `+=` adds to. */
  private startOf(entry: Entry): Entry | undefined {
    const start = entry.statement.operator && this.earlier(entry);
    return start && (start.statement.operator || !vocabularyOf(this.scheme).inputs.includes(entry.name))
      ? start
      : undefined;
  }
}
