/** The step for CUDA, OpenCL, WGSL, Fortran and TypeScript: how each spells a cell's work, and its template. */
import type { Step } from '../../step/index.ts';
import { GRIDS, type Grid, type Procedure } from '../../step/sweep.ts';
import { CELL_TARGETS } from '../cell.ts';
import { commented, type Dialect, inLines } from '../infix.ts';
import { render } from '../render.ts';
import { factsOf } from '../routine.ts';
import { inCamelCase, moduleDialect } from '../typescript.ts';
import { cellBody, type Language } from './by-cell.ts';
import {
  type Argument,
  aboutStep,
  argumentsOf,
  gridsWritten,
  HALF_SCALE,
  isHalf,
  oneByOne,
  sweepsOf,
  withAndWithout,
} from './signature.ts';

interface Target {
  readonly template: string;
  readonly language: Language;
  readonly procedures: readonly (Procedure & { readonly lacks?: string })[];
  /** An argument as a function declares it. */
  declared(argument: Argument): string;
  /** What is passed for the one that a procedure lacks. */
  readonly nothing?: string;
  /** Whether a procedure takes the sides of the box as a list, and not one by one. */
  readonly listsSides?: boolean;
  readonly spell?: (name: string) => string;
  readonly context?: object;
}

const declaring = (type: string) => (names: readonly string[]) =>
  inLines(names)
    .map((line) => `${type} ${line.replace(/,$/, '')};`)
    .join('\n');

function likeC(dialect: Dialect, index: string, real: string): Language {
  return {
    dialect,
    index: `const ${index}`,
    widen: (coordinate) => `(${index})${coordinate}`,
    declare: declaring(real),
    choose: (condition, yes, no) => `(${condition} ? ${yes} : ${no})`,
    remainder: (left, right) => `((${left}) % ${right})`,
    byte: (at, mask) => (mask ? `(cells[${at}] & ${mask})` : `cells[${at}]`),
    read: (array, at) => `${array}[${at}]`,
    write: (array, at, value) => `${array}[${at}] = ${value}`,
    setting: (array, at) => `${array}[${at}]`,
    acts: (condition) => `state && ${condition}`,
    scope: (statements, _, condition) => `${condition ? `if (${condition}) ` : ''}{\n${statements}\n}`,
    leave: (condition) => `if (${condition}) return;`,
  };
}

/** Populations in 16 bits pass through functions. */
function converting(step: Step, language: Language, half: Pick<Language, 'read' | 'write'>): Language {
  const of = (array: Grid): Pick<Language, 'read' | 'write'> => (isHalf(step, array) ? half : language);
  return {
    ...language,
    read: (array, at) => of(array).read(array, at),
    write: (array, at, value) => of(array).write(array, at, value),
  };
}

/** As C and its kin declare an argument. `types` has those of a number, of 16 bits and of a byte. */
export function declaredInC([real, half, byte]: readonly string[], space = '', restrict = ''): Target['declared'] {
  return ({ name, type, written }) => {
    if (type === 'odd' || type === 'omega') return `${type === 'odd' ? 'int' : real} ${name}`;
    const element = { grid: real, settings: real, half, cells: byte, size: 'int' }[type];
    return `${space}${written ? '' : 'const '}${element} *${restrict}${name}`;
  };
}

const entriesOf = (step: Step): Target['procedures'] => oneByOne(step).flatMap((own) => withAndWithout(step, own));

const TARGETS = {
  cuda: (step) => ({
    template: 'step.cuh',
    language: converting(
      step,
      {
        ...likeC(CELL_TARGETS.cuda.dialect(step.cell.blueprint), 'long long', 'T'),
        index: 'long long',
        forget: (indices) => indices.map((name) => `MOMENTFORGE_FORGET(${name});`).join(' '),
      },
      {
        read: (array, at) => `mf_from_half(${array}[${at}])`,
        write: (array, at, value) => `${array}[${at}] = mf_to_half(${value})`,
      },
    ),
    procedures: entriesOf(step),
    declared: declaredInC(['T', 'unsigned short', 'unsigned char'], '', '__restrict '),
    nothing: '(const T *)nullptr',
    context: { software: render('half.c', {}) },
  }),
  opencl: (step) => ({
    template: 'step.cl',
    language: converting(step, likeC(CELL_TARGETS.opencl.dialect(step.cell.blueprint), 'long', 'mf_real'), {
      read: (array, at) => `vload_half(${at}, ${array}) / ${HALF_SCALE}`,
      write: (array, at, value) => `vstore_half_rte(${value} * ${HALF_SCALE}, ${at}, ${array})`,
    }),
    procedures: entriesOf(step),
    declared: declaredInC(['mf_real', 'half', 'uchar'], '__global ', 'restrict '),
    nothing: '0',
  }),
  wgsl(step) {
    const { prefix, parameterCount } = factsOf(step.cell.blueprint);
    const [used, written] = [argumentsOf(step, sweepsOf(step)), gridsWritten(sweepsOf(step))];
    const bindings = GRIDS.map((name, index) => ({ name, binding: index + 2, written: written.includes(name) }));
    return {
      template: 'step.wgsl',
      language: {
        ...likeC(CELL_TARGETS.wgsl.dialect(step.cell.blueprint), '', ''),
        index: 'let',
        widen: String,
        declare: (names) => names.map((name) => `var ${name}: f32;`).join('\n'),
        choose: (condition, yes, no) => `select(${no}, ${yes}, ${condition})`,
        byte: (at, mask) => (mask ? `(${prefix}_byte(${at}) & ${mask})` : `${prefix}_byte(${at})`),
        read: (array, at) => `${prefix}_grid_${array}[${at}]`,
        write: (array, at, value) => `${prefix}_grid_${array}[${at}] = ${value}`,
        setting: (array, at) =>
          `${prefix}_settings.${array}${array === 'parameters' ? `[${Math.floor(at / 4)}]` : ''}[${at % 4}]`,
        acts: String,
        leave: (condition) => `if (${condition}) {\n  return;\n}`,
      },
      procedures: oneByOne(step),
      declared: ({ name, type }) => (type === 'grid' || type === 'cells' ? name : ''),
      listsSides: true,
      context: {
        bindings: bindings.filter(({ name }) => used.some((argument) => argument.name === name)),
        hasInputs: step.cell.inputs.length > 0,
        parameterVectors: Math.ceil(parameterCount / 4),
      },
    };
  },
  fortran: (step) => ({
    template: 'step.f90',
    language: {
      dialect: CELL_TARGETS.fortran.dialect(step.cell.blueprint),
      index: '',
      widen: (coordinate) => `int(${coordinate}, int64)`,
      declare: () => '',
      choose: (condition, yes, no) => `merge(${yes}, ${no}, ${condition})`,
      remainder: (left, right) => `mod(${left}, ${right})`,
      byte: (at, mask = 255) => `iand(int(cells(${at})), ${mask})`,
      read: (array, at) => `${array}(${at})`,
      write: (array, at, value) => `${array}(${at}) = ${value}`,
      setting: (array, at) => `${array}(${at + 1})`,
      acts: (condition) => `present(state) .and. ${condition}`,
      scope(statements, names, condition) {
        const declarations = inLines(names).map((line) => `  real(wp) :: ${line.replace(/,$/, '')}\n`);
        const block = `block\n${declarations.join('')}${statements}\nend block`;
        return condition ? `if (${condition}) then\n${block.replace(/^/gm, '  ')}\nend if` : block;
      },
      leave: (condition) => `if (${condition}) return`,
    },
    procedures: step.procedures,
    declared({ name, type, written, optional }) {
      const kinds: Record<string, string> = { odd: 'logical', cells: 'integer(int8)', size: 'integer' };
      const shapes: Record<string, string> = { grid: '(0:*)', cells: '(0:*)', settings: '(*)', size: '(*)' };
      const intent = `intent(${written ? 'inout' : 'in'})${optional ? ', optional' : ''}`;
      return `${kinds[type] ?? 'real(wp)'}, ${intent} :: ${name}${shapes[type] ?? ''}`;
    },
    listsSides: true,
  }),
  ts: (step) => ({
    template: 'step.ts',
    language: {
      ...likeC(moduleDialect(step.cell.blueprint), '', ''),
      index: 'const',
      widen: String,
      declare: (names) => declaring('let')(names.map((name) => `${name} = 0`)),
      byte: (at, mask) => (mask ? `(cells[${at}]! & ${mask})` : `cells[${at}]!`),
      read: (array, at) => `${array}[${at}]!`,
      setting: (array, at) => `${array}[${at}]!`,
    },
    procedures: step.procedures,
    declared({ name, type, written, optional }) {
      const types: Record<string, string> = { odd: 'number | boolean', omega: 'number' };
      return `${name}${optional ? '?' : ''}: ${types[type] ?? (written ? 'Numbers & ArrayLike<number>' : 'ArrayLike<number>')}`;
    },
    listsSides: true,
    spell: inCamelCase,
  }),
} satisfies Record<string, (step: Step) => Target>;

export function stepByCell(name: keyof typeof TARGETS, step: Step): string {
  const target: Target = TARGETS[name](step);
  const { language, declared, spell = String } = target;
  const { blueprint, pattern } = step.cell;
  const marker = language.dialect.comment ?? '//';
  const sides = blueprint.axes.map((axis) => `n${axis}`);
  const signatureOf = (sweeps: Procedure['sweeps'], lacks?: string) => {
    const all = argumentsOf(step, sweeps);
    const each = (print: (argument: Argument) => string, side: (name: string) => string, list = all): string[] =>
      list.flatMap((own) => (own.type === 'size' && !target.listsSides ? sides.map(side) : print(own) || []));
    const declarations = each(
      declared,
      (side) => `int ${side}`,
      all.filter((own) => own.name !== lacks),
    );
    const passed = each((own) => (own.name === lacks ? (target.nothing as string) : own.name), String);
    return { declarations, declared: inLines(declarations), passed: inLines(passed), names: passed };
  };
  const sweeps = sweepsOf(step).map((sweep) => {
    const { text, indices, locals } = cellBody(step, sweep, language);
    const signature = signatureOf([sweep]);
    const separate = (names: readonly string[]): string[] => inLines(names).map((line) => line.replace(/,$/, ''));
    const code = text.replace(/\/\/.*/g, '');
    return {
      ...signature,
      name: spell(`${sweep.name}_cell`),
      text,
      indices: separate(indices),
      locals: separate(locals),
      unread: signature.names.filter((own) => !new RegExp(`\\b${own}\\b`).test(code)),
    };
  });
  const procedures = target.procedures.map((procedure) => ({
    ...signatureOf(procedure.sweeps, procedure.lacks),
    name: spell(procedure.name),
    about: commented(procedure.about, marker),
    calls: procedure.sweeps.map((sweep) => ({
      ...sweeps[sweepsOf(step).indexOf(sweep)],
      ...signatureOf([sweep], procedure.lacks),
    })),
  }));
  const facts = factsOf(blueprint);
  return render(target.template, {
    ...facts,
    ...target.context,
    about: commented(aboutStep(step), marker),
    inPlace: pattern.inPlace,
    half: step.half && HALF_SCALE,
    axes: blueprint.axes,
    outermostFirst: blueprint.axes.map((axis, index) => ({ axis, index, number: index + 1 })).reverse(),
    place: blueprint.axes.join(', '),
    box: [...sides, 1, 1].slice(0, 3).join(', '),
    sweeps,
    procedures,
  });
}
