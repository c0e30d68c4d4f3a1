/** The lattice, the collision and the models. */

import { stringify } from 'yaml';
import { readDocument } from '../../../common/document.ts';
import { readText } from '../../../common/files.ts';
import type { Line, Slot } from '../draw.ts';
import { DENSITY, type Kind, LETTERS, NUMBER, PRESSURE, type Sketch, TIME, VISCOSITY } from '../sketch.ts';

const lattice = (name: string, weight: number, ...traits: string[]): Line => ({
  name,
  weight,
  cost: name === 'd2q9' ? 0 : 3,
  is: [`${name[1]}d`, ...traits],
  write: (sketch) => Object.assign(sketch, { lattice: name, lengths: name[1] === '2' ? [8, 6] : [6, 5, 5] }),
});

export const LATTICE: Slot = {
  name: 'lattice',
  ofKernel: true,
  lines: [
    lattice('d2q9', 20, 'stretches'),
    lattice('d3q19', 2, 'stretches'),
    lattice('d3q27', 1, 'stretches'),
    lattice('d3q15', 1, 'lopsided'),
    lattice('d2q25', 1, 'wide'),
  ],
};

const option = (name: string, keys: object, rest: Partial<Line> = {}): Line => ({
  name,
  write: ({ scheme }) => Object.assign(scheme, keys),
  ...rest,
});

const model = (name: string, write: Line['write'], rest: Partial<Line> = {}): Line => ({
  name,
  cost: 1,
  write(sketch, dice) {
    sketch.document.models.push(name);
    write?.(sketch, dice);
  },
  ...rest,
});

/** Sets parameters, each with its value and its kind. */
const having =
  (parameters: Record<string, [number, Kind]>) =>
  (sketch: Sketch): void => {
    for (const [name, [value, kind]] of Object.entries(parameters))
      sketch.document.parameters[name] = sketch.value(value, kind);
  };

/** About that of the flows that are drawn. */
const STRAIN = 0.003;

const example = (name: string): unknown => readDocument(readText(`examples/schemes/${name}.yaml`));

function shallowWater(sketch: Sketch): void {
  Object.assign(sketch.scheme, example('shallow-water'));
  sketch.document.parameters.g = 0.2;
  sketch.pressureAt = (depth) => (0.2 * depth ** 2) / 2;
}

function hybrid(sketch: Sketch): void {
  Object.assign(sketch.scheme, example('hybrid-regularised'), { forcing: 'guo' });
}

/** A model in a file of the user's own. */
export function ownModel(sketch: Sketch, name: string, keys: object): void {
  sketch.files[`${name}.yaml`] = stringify(keys);
  sketch.document.models.push(`${name}.yaml`);
}

/** The fluid of Shan and Chen, too weakly drawn together to condense. */
function attraction(sketch: Sketch): void {
  ownModel(sketch, 'attraction', {
    let: { psi: '1 - exp(-rho)' },
    force: LETTERS.map((axis) => `psi*d${axis}(psi)/2`),
  });
}

function twoFluids(sketch: Sketch): void {
  sketch.document.models.push('two-phase');
  having({ rho2: [0.2, DENSITY], nu2: [0.05, VISCOSITY], sigma: [0.001, [3, -2, 1]], angle: [60, NUMBER] })(sketch);
  sketch.kept.push(['phi']);
}

export const FLUID: readonly Slot[] = [
  {
    name: 'cells',
    ofKernel: true,
    lines: [
      { name: 'square', weight: 2 },
      {
        name: 'stretched',
        cost: 1,
        needs: ['stretches'],
        write(sketch, dice) {
          const axis = dice.pick(sketch.axes);
          if (sketch.view.square) return;
          sketch.spacing[axis] = 1 / 2;
          sketch.scheme.spacing = sketch.arranged(sketch.spacing.slice(0, sketch.axes.length));
        },
      },
    ],
  },
  {
    name: 'collision',
    ofKernel: true,
    lines: [
      { name: 'central', weight: 3, is: ['moments'] },
      option('maxwellian', { attractor: 'maxwellian', forcing: 'maxwellian' }, { is: ['moments'] }),
      option('raw', { collision: 'raw' }, { is: ['moments'] }),
      option('cumulant', { collision: 'cumulant' }, { cost: 1, is: ['moments'], not: ['wide'] }),
      option('srt', { collision: 'srt' }, { not: ['stretched'] }),
      option('trt', { collision: 'trt' }, { not: ['stretched'] }),
      option('incompressible', { compressible: false }, { not: ['wide'] }),
      { name: 'shallow water', needs: ['d2q9', 'square'], is: ['rough'], write: shallowWater },
      { name: 'hybrid regularised', needs: ['d2q9', 'square'], is: ['own rates', 'rough'], write: hybrid },
      {
        name: 'two fluids',
        cost: 2,
        needs: ['square'],
        not: ['wide', 'd3q15'],
        is: ['own rates', 'rough', 'moves'],
        write: twoFluids,
      },
    ],
  },
  {
    name: 'forcing',
    ofKernel: true,
    lines: [
      { name: 'usual forcing', weight: 3 },
      ...['exact-difference', 'shift'].map((forcing) => option(forcing, { forcing }, { not: ['two fluids'] })),
    ],
  },
  {
    name: 'model',
    ofKernel: true,
    lines: [
      { name: 'no model', weight: 2 },
      model('magic', undefined, { not: ['srt', 'stretched', 'shallow water', 'wide', 'own rates'] }),
      model('galilean', undefined, { needs: ['moments', 'stretches'] }),
      model('smagorinsky', ({ document }) => Object.assign(document.parameters, { Cs: 0.5 }), {
        not: ['wide', 'own rates'],
      }),
      model(
        'power-law',
        (sketch, dice) => {
          const n = dice.pick([0.6, 1.4]);
          sketch.document.parameters.n = n;
          sketch.consistency = (viscosity) => sketch.value(`(${viscosity})*${STRAIN ** (1 - n)}`, [2, n - 2, 0]);
        },
        { cost: 2, not: ['wide', 'own rates'] },
      ),
      model('carreau', having({ lambda: [1 / STRAIN, TIME], nu_inf: [0.01, VISCOSITY] }), {
        cost: 2,
        not: ['wide', 'own rates'],
      }),
      model('bingham', having({ yield_stress: [0.02 * STRAIN, PRESSURE] }), { not: ['wide', 'own rates'] }),
      model('casson', having({ yield_stress: [0.005 * STRAIN, PRESSURE] }), { not: ['wide', 'own rates'] }),
      model('kbc', undefined, { cost: 2, needs: ['moments', 'square'], not: ['wide', 'cumulant'] }),
      model(
        'brinkman',
        (sketch, dice) => {
          having({ permeability: [5, [2, 0, 0]] })(sketch);
          sketch.document.inputs = { porous: sketch.value(`1/2 + ${sketch.wave(dice)}/2`) };
        },
        { not: ['own rates'] },
      ),
      {
        name: 'attraction',
        cost: 1,
        is: ['rough', 'nonideal'],
        not: ['wide', 'stretched', 'own rates'],
        write: attraction,
      },
    ],
  },
];
