/** Reads YAML or JSON against a zod schema, and words the first mistake for the person who made it. */
import { isScalar, LineCounter, parseDocument as parseYaml, visit, type Document as YamlDocument } from 'yaml';
import { z } from 'zod';
import { InputError } from './errors.ts';
import { closest, listOf, quote } from './text.ts';

const documentLimits = { characters: 1_000_000, nesting: 32 } as const;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** The number that a text spells, or else the value as it came. */
export function asNumber(value: unknown): unknown {
  const text = typeof value === 'string' ? value.trim().replaceAll('−', '-') : '';
  return NUMBER.test(text) ? Number(text) : value;
}

/** A number that may be quoted. */
export function numeric<T extends z.ZodNumber>(schema: T): z.ZodType<number> {
  return z.preprocess(asNumber, schema);
}

/** True or false, in any letter case and perhaps quoted. */
export const flag: z.ZodType<boolean> = z.preprocess(
  (value) => (/^(true|false)$/i.test(String(value)) ? /^t/i.test(String(value)) : value),
  z.boolean(),
);

/** One of a few words, in any letter case. */
export function keyword<const T extends readonly [string, ...string[]]>(words: T): z.ZodType<T[number]> {
  return z.preprocess((value) => (typeof value === 'string' ? value.trim().toLowerCase() : value), z.enum(words));
}

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const KINDS: Readonly<Record<string, string>> = {
  array: 'a list',
  tuple: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'keys with values',
  record: 'keys with values',
  string: 'text',
};

function found(value: unknown): string {
  const comma = typeof value === 'string' && /^[-+]?[\d.]+,\d+(e[-+]?\d+)?$/i.test(value.trim());
  return comma ? `${quote(value)}, which looks like a decimal comma; write a point` : quote(value);
}

function bound(issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall): string {
  const [limit, closed, open] =
    issue.code === 'too_big' ? [issue.maximum, 'at most', 'less than'] : [issue.minimum, 'at least', 'more than'];
  const range = `${issue.exact ? 'exactly' : issue.inclusive ? closed : open} ${limit}`;
  if (Array.isArray(issue.input))
    return `needs ${range} ${limit === 1 ? 'entry' : 'entries'}, not ${issue.input.length}`;
  return issue.origin === 'string' ? `needs ${range} characters` : `must be ${range}, not ${found(issue.input)}`;
}

/** Words an issue while zod still knows its schema. A message that the schema itself gives goes first. */
function describe(raw: z.core.$ZodRawIssue): string | undefined {
  const issue = raw as Issue;
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = raw.inst instanceof z.ZodObject ? Object.keys(raw.inst.shape).filter((key) => key[0] !== '$') : [];
      const guess = closest(issue.keys[0], known);
      const advice = guess ? `did you mean "${guess}"?` : `the keys are ${listOf(known, 'and')}`;
      return `unknown key ${quote(issue.keys[0])}${known.length > 0 ? `; ${advice}` : ''}`;
    }
    case 'invalid_type': {
      const kind = KINDS[issue.expected] ?? issue.expected;
      return issue.input === undefined ? `missing; it takes ${kind}` : `expected ${kind}, not ${found(issue.input)}`;
    }
    case 'invalid_value':
      return `expected ${listOf(issue.values.map(String))}, not ${found(issue.input)}`;
    case 'too_big':
    case 'too_small':
      return bound(issue);
    case 'invalid_union': {
      const kinds = issue.errors.flatMap(([first]) => {
        if (first.code === 'invalid_type') return KINDS[first.expected] ?? first.expected;
        return first.code === 'invalid_value' ? first.values.map(String) : [];
      });
      const choices = listOf([...new Set(kinds)]);
      if (kinds.length === 0) return undefined;
      return issue.input === undefined
        ? `missing; it takes ${choices}`
        : `expected ${choices}, not ${found(issue.input)}`;
    }
    default:
      return undefined;
  }
}

/** A mistyped key explains a missing one. In a union, the branch that took the value's type explains the most. */
function mostTelling(issues: readonly Issue[]): { path: Path; message: string } {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const [branch] = issue.errors
    .filter(([first]) => first.path.length > 0 || !['invalid_type', 'invalid_value'].includes(first.code))
    .sort((a, b) => a.length - b.length);
  if (!branch) return issue;
  const inner = mostTelling(branch);
  return { path: [...issue.path, ...inner.path], message: inner.message };
}

/** `force[2]`, `output.csv`. */
function nameOf(path: Path): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');
}

/** zod drops the first of these keys without a word, so it is shown the second. */
const [PROTO, STAND_IN] = ['__proto__', '__proto__\u200b'];

/** A value that has no such key, at any depth, is not copied. */
function withKeyRenamed<T>(value: T, from: string, to: string): T {
  if (!Array.isArray(value) && !(value instanceof Object && Object.getPrototypeOf(value) === Object.prototype))
    return value;
  const before = Object.entries(value);
  const after = before.map(([key, part]) => [key === from ? to : key, withKeyRenamed(part, from, to)]);
  if (after.every(([key, part], i) => key === before[i][0] && Object.is(part, before[i][1]))) return value;
  return Array.isArray(value) ? (after.map(([, part]) => part) as T) : Object.fromEntries(after);
}

/** Checks a value that is already in memory. */
export function validate<T>(value: unknown, schema: z.ZodType<T>): T {
  const shown = withKeyRenamed(value, PROTO, STAND_IN);
  const result = schema.safeParse(shown, { error: describe });
  if (result.success) return shown === value ? result.data : withKeyRenamed(result.data, STAND_IN, PROTO);
  const { path, message } = mostTelling(result.error.issues);
  throw new InputError((path.length > 0 ? `${nameOf(path)}: ${message}` : message).replaceAll(STAND_IN, PROTO));
}

function checkNesting(text: string): void {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    if (depth > documentLimits.nesting) throw new InputError(`brackets nest more than ${documentLimits.nesting} deep`);
  }
}

/** What comes along when a file is copied from a page or from code. YAML's own message would not name it. */
function checkPasted(text: string): void {
  const mark = /^```|^[ \t]*\/[/*]/m.exec(text);
  if (!mark) return;
  const cause = mark[0] === '```' ? 'a Markdown fence; remove it' : 'a comment from C; start comments with #';
  throw new InputError(`line ${text.slice(0, mark.index).split('\n').length}: this has ${cause}`);
}

/** YAML reads `{omega: 1,8}` as two keys, and `[0,5, 0]` as three numbers. */
function checkDecimalCommas(document: YamlDocument, text: string, lines: LineCounter): void {
  const refuse = (offset: number): never => {
    const spelled = `${/[-\d.]*,$/.exec(text.slice(0, offset))?.[0]}${/^[\w-]*/.exec(text.slice(offset))?.[0]}`;
    throw new InputError(
      `line ${lines.linePos(offset).line}: ${quote(spelled)} looks like a decimal comma; ` +
        'write a point, or a space after a comma that separates',
    );
  };
  const tight = (node: unknown): node is { range: [number] } =>
    isScalar(node) && /^\d,\d$/.test(text.slice((node.range?.[0] ?? 0) - 2, (node.range?.[0] ?? 0) + 1));
  visit(document, {
    Pair(_, { key, value }) {
      if (tight(key) && (value === null || (isScalar(value) && value.value === null))) refuse(key.range[0]);
    },
    Seq(_, { items }) {
      const spaced = items.some((item) => isScalar(item) && text.startsWith(', ', (item.range?.[0] ?? 0) - 2));
      const suspect = items.find(tight);
      const whole = items.every((item) => isScalar(item) && /^[-+]?\d+$/.test(item.source ?? ''));
      if (spaced && suspect && !(whole && items.length <= 3)) refuse(suspect.range[0]);
    },
  });
}

/** The plain value of a YAML or JSON text. */
export function readDocument(text: string): unknown {
  if (text.length > documentLimits.characters) {
    throw new InputError(`too large: at most ${documentLimits.characters} characters`);
  }
  checkNesting(text);
  checkPasted(text);
  const lineCounter = new LineCounter();
  // Text pasted from a page has no-break spaces, and JSON allows tabs where YAML does not.
  const spaced = text.replace(/(?<=^|[:,-])[ \u00a0]+/gm, (spaces) => ' '.repeat(spaces.length));
  const source = /^\s*[{[]/.test(spaced) ? spaced.replace(/^\t+/gm, ' ') : spaced;
  const document = parseYaml(source, { lineCounter, prettyErrors: false, logLevel: 'error', merge: true });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const { line, col } = lineCounter.linePos(problem.pos[0]);
    const reason = problem.code === 'MULTIPLE_DOCS' ? 'a second document starts here' : problem.message;
    throw new InputError(`line ${line}, column ${col}: not valid YAML or JSON: ${reason}`);
  }
  if (document.contents === null) throw new InputError('the file is empty');
  try {
    checkDecimalCommas(document, source, lineCounter);
    const value = document.toJS({ maxAliasCount: 100 });
    // This finds an alias that refers to itself.
    JSON.stringify(value);
    return value;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`its aliases or nesting cannot be followed: ${(error as Error).message.split('\n')[0]}`);
  }
}

export function parseDocument<T>(text: string, schema: z.ZodType<T>): T {
  return validate(readDocument(text), schema);
}
