/** The targets whose functions take one cell: each is a dialect, and a template of the same name. */
import { range } from '../../../common/collections.ts';
import { PRIMITIVES } from '../../../common/functions.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { type Companion, companionsOf } from './companions.ts';
import {
  commented,
  type Dialect,
  floating,
  inLines,
  inSingle,
  libraryCalls,
  nameInC,
  namesDefined,
  printLines,
} from './infix.ts';
import type { Line } from './listing.ts';
import { render } from './render.ts';
import { equilibriumOf, factsOf, headerOf, prefixOf, type Request, type Routine, routinesOf } from './routine.ts';

type Accent = Pick<Dialect, 'keyword' | 'number'> & Partial<Dialect>;

/** By default a function takes arrays by the names of the slots, and a single rate as `omega`. */
export function cellDialect(
  { drive }: Blueprint,
  accent: Accent,
  element = (array: string, index: number) => `${array}[${index}]`,
): Dialect {
  return {
    load: ({ array, index }, name) =>
      name === 'omega' ? undefined : element(array === 'drive' ? drive.name : array, index),
    store: (index) => element('f', index),
    ...accent,
  };
}

/** In these, the list of rates is called `omega` too. */
const listIsOmega = (array: string): string => (array === 'rates' ? 'omega' : array);

const likeC = (keyword: string, number: Dialect['number']): Accent => ({
  keyword,
  number,
  call: libraryCalls(nameInC, number),
});

/** WGSL and GLSL, which have f32 alone. */
const inShader = (keyword: string, prefix: string): Accent => ({
  keyword,
  number: (value) => floating(inSingle(value)),
  call: (name, operands) =>
    `${name === 'pow' ? `${prefix}_pow` : name}(${name === 'step' ? '0.0, ' : ''}${operands.join(', ')})`,
});

/** The definition of `pow` for a shader, if its code calls that. */
export function powFor(language: 'wgsl' | 'glsl', prefix: string, code: string): string {
  return code.includes(`${prefix}_pow(`) ? render(`pow.${language}`, { prefix }) : '';
}

const glslPrefix = (prefix: string): string => prefix.replace(/^gl(_|$)/, 'q$&');

function fortranCall(name: string, operands: readonly string[]): string {
  if (name === 'step') return `merge(0.0_wp, 1.0_wp, ${operands[0]} < 0)`;
  return name === 'pow' ? `(${operands[0]})**(${operands[1]})` : `${name}(${operands.join(', ')})`;
}

/** Fortran ignores the case of letters, and takes 63 of them at most. */
function fortranNames(): (name: string) => string {
  const given = new Map<string, string>();
  const taken = new Set(['f', 'u', 'q', 'wp', 'force', 'parameters']);
  return (name) => {
    if (!given.has(name)) {
      let free = name.slice(0, 56);
      for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${name.slice(0, 56)}_${count}`;
      taken.add(free.toLowerCase());
      given.set(name, free);
    }
    return given.get(name) as string;
  };
}

export interface CellTarget {
  readonly template: string;
  readonly marker: string;
  dialect(blueprint: Blueprint): Dialect;
  prefix?(prefix: string): string;
  /** The place of a companion's result. Default: as in C. */
  result?(array: string, index: number): string;
  /** The functions that the code calls and the language lacks. */
  helpers?(prefix: string, code: string): string;
}

const vectorElement = (blueprint: Blueprint, array: string, index: number): string => {
  const { driveCount, stateCount, dimensions } = factsOf(blueprint);
  const length = array === 'u' ? stateCount : array === 'force' ? driveCount : Number.NaN;
  return length === dimensions ? `${array}.${'xyz'[index]}` : `${array}[${index}]`;
};

export const CELL_TARGETS = {
  wgsl: {
    template: 'functions.wgsl',
    marker: '//',
    helpers: (prefix, code) => powFor('wgsl', prefix, code),
    dialect: (blueprint) =>
      // f16 and f32 are types.
      cellDialect(
        blueprint,
        { ...inShader('let', prefixOf(blueprint)), rename: (name) => name.replace(/^f(?=\d)/, 'f_') },
        (array, index) => (array === 'f' ? `(*f)[${index}]` : vectorElement(blueprint, array, index)),
      ),
  },
  glsl: {
    template: 'functions.glsl',
    marker: '//',
    prefix: glslPrefix,
    helpers: (prefix, code) => powFor('glsl', prefix, code),
    dialect: (blueprint) =>
      cellDialect(
        blueprint,
        {
          ...inShader('float', glslPrefix(prefixOf(blueprint))),
          rename: (name) => name.replace(/^(_?webgl|gl)_/i, 'my_$&'),
        },
        (array, index) => vectorElement(blueprint, array, index),
      ),
  },
  cuda: {
    template: 'header.cuh',
    marker: '//',
    dialect: (blueprint) =>
      cellDialect(
        blueprint,
        likeC('const T', (value) => `T(${floating(value)})`),
        (array, index) => `${listIsOmega(array)}[${index}]`,
      ),
  },
  opencl: {
    template: 'functions.cl',
    marker: '//',
    dialect: (blueprint) =>
      cellDialect(
        blueprint,
        likeC('const mf_real', (value) => `MF_REAL(${floating(value)})`),
        (array, index) => `${listIsOmega(array)}[${index}]`,
      ),
  },
  python: {
    template: 'module.py',
    marker: '#',
    result: (_, index) => `out${index}`,
    helpers: (_, code) =>
      render(
        'functions.py',
        Object.fromEntries(PRIMITIVES.map((name) => [name, new RegExp(`\\b_${name}\\(`).test(code)])),
      ),
    dialect: (blueprint) =>
      cellDialect(
        blueprint,
        {
          keyword: '',
          number: floating,
          comment: '#',
          end: '',
          continuation: ' \\',
          store: (index) => `out${index}`,
          call: (name, operands) => `${name === 'abs' ? '' : '_'}${name}(${operands.join(', ')})`,
        },
        (array, index) => `${listIsOmega(array)}[${index}]`,
      ),
  },
  fortran: {
    template: 'module.f90',
    marker: '!',
    result: (array, index) => `${array}(${index})`,
    prefix: (prefix) => prefix.slice(0, 56),
    dialect: (blueprint) =>
      cellDialect(
        blueprint,
        {
          keyword: '',
          number: (value) => `${floating(value)}_wp`,
          comment: '!',
          end: '',
          continuation: ' &',
          bracketsSigns: true,
          rename: fortranNames(),
          call: fortranCall,
        },
        // Whatever goes by direction or by moment counts from 0, as in the table at the top.
        (array, index) => `${listIsOmega(array)}(${/^(f|rates|weight)$/.test(array) ? index : index + 1})`,
      ),
  },
} satisfies Record<string, CellTarget>;

/** What Python returns: a list or a number for each part, on lines of its own. */
function returned({ parts }: Companion): string[] {
  let next = 0;
  return parts.flatMap(({ count }) => {
    const lines = inLines(range(count ?? 1).map(() => `out${next++}`));
    const text = count ? `[${lines.join('\n ')}]` : lines[0];
    return `${text}${parts.length > 1 ? ',' : ''}`.split('\n');
  });
}

/** `step` is text to end with. */
export function cellFile(target: CellTarget, blueprint: Blueprint, request: Request, step: string): string {
  const facts = factsOf(blueprint, request);
  const routines = routinesOf(blueprint, request, 'reading');
  const equilibrium = equilibriumOf(blueprint, request);
  const dialect = target.dialect(blueprint);
  const printed = (lines: readonly Line[], store = dialect.store): { body: string; locals: string[] } => ({
    body: printLines(lines, { ...dialect, store }),
    locals: inLines(
      namesDefined(lines).flatMap((name) => (name === 'omega' ? [] : (dialect.rename?.(name) ?? name))),
    ).map((line) => line.replace(/,$/, '')),
  });
  /** Of the arguments and the fields, those that nothing reads, and of which a compiler would warn. */
  const unread = (body: string, given: readonly string[], defined: readonly string[]): string[] => {
    const count = (name: string): number => body.replace(/\/\/.*/g, '').split(new RegExp(`\\b${name}\\b`)).length - 1;
    return [...given.filter((name) => count(name) === 0), ...defined.filter((name) => count(name) === 1)];
  };
  const described = (
    routine: Routine,
    all: readonly Routine[],
    outputs: readonly string[],
    store?: Dialect['store'],
  ) => {
    const text = printed([...routine.listing.setup, ...routine.listing.body], store);
    // A scheme that takes no force has the same signatures as one that does.
    const takesDrive = routine.forced || !blueprint.variants[0].forced;
    const simpler = all.find(({ shearOnly, forced }) => shearOnly && !routine.shearOnly && forced === routine.forced);
    return {
      ...routine,
      ...text,
      takesDrive,
      withOneRate: simpler?.name,
      unread: unread(text.body, ['omega', ...(takesDrive ? [facts.drive] : [])], outputs),
    };
  };
  const functions = routines.map((routine) => described(routine, routines, blueprint.fields));
  const { result = (array, index) => `${array}[${index}]` } = target;
  const companions = companionsOf(blueprint, request).map((own, _, all) => ({
    ...described(
      own,
      all.filter(({ weighted }) => weighted),
      [],
      (index) => result(own.result, index),
    ),
    about: commented(own.summary, target.marker),
    last: own.count - 1,
    returned: returned(own),
  }));
  const text = equilibrium && printed(equilibrium.lines);
  const state = text && { ...equilibrium, ...text, unread: unread(text.body, ['rho', 'u'], []) };
  const code = [...functions, ...companions, state].map((part) => part?.body).join() + step;
  const signed = (value: number): string => `${value < 0 ? '-' : ''}${dialect.number(Math.abs(value))}`;
  const { velocities, weights } = blueprint.facts;
  const prefix = target.prefix?.(facts.prefix) ?? facts.prefix;
  return render(target.template, {
    ...facts,
    prefix,
    header: headerOf(blueprint, request, routines, target.marker),
    routines: functions,
    companions,
    equilibrium: state,
    step,
    helpers: target.helpers?.(prefix, code) ?? '',
    usesMath: /\b(sqrt|fabs|fmin|fmax|pow|exp|log|sin|cos)\(/.test(code),
    isDriveVector: facts.driveCount === facts.dimensions,
    velocity: ['x', 'y', 'z'].map((axis) => (blueprint.fields.includes(`u${axis}`) ? `u${axis}` : '0.0')).join(', '),
    lastRate: facts.rateCount - 1,
    vectors: velocities.map(([x, y = 0, z = 0]) => `${x}, ${y}, ${z}`),
    literals: {
      weights: weights.map(signed),
      cs2: dialect.number(facts.cs2),
      parameters: facts.parameters.map(({ name, value }) => ({ name, value: signed(value) })),
      opposites: inLines(blueprint.opposites),
      results: inLines(velocities.map((_, index) => `out${index}`)),
    },
  });
}
