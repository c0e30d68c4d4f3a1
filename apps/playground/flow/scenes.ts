/** The flows of the playground, for a scheme of two or of three dimensions, in the lengths of `Grid`. */
import type { Precision } from '../../../common/kernel.ts';
import type { CouplingOptions } from '../../../derive/frontend/couple.ts';
import { cylinder } from '../../../runtime/boundaries/shapes.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Range } from '../ui/controls.ts';
import type { Frame } from './frame.ts';
import type { Grid } from './grid.ts';
import type { Subject } from './look.ts';
import type { Need } from './needs.ts';

export interface Scene {
  readonly title: string;
  readonly needs: readonly Need[];
  /** Or the diffusivity of a scalar. */
  readonly viscosity: Range;
  /** Steps a second that are pleasant to watch. */
  pace(viscosity: number): number;
  /** After this many seconds at that pace, the flow makes a good still picture. */
  readonly developed: number;
  /** On WebAssembly. WebGPU has only f32. */
  readonly precision: Precision;
  readonly subject?: Subject;
  /** What `reynolds` gives in its place. */
  readonly number?: string;
  reynolds(frame: Frame): number;
  /** Those that are added to the scheme. */
  readonly models?: readonly string[];
  /** The scalars that the scheme is made to carry, and its own force. */
  coupling?(grid: Grid): CouplingOptions;
  /** What the density and the scheme's scalars start at, over those of its state. Default: 1. */
  excess?(x: number, y: number): number;
  flow(grid: Grid): Omit<Flow, 'omega'>;
}

export const STREET = { width: 336, height: 112, centre: [56, 56], diameter: 18, speed: 0.1 } as const;
export const LAYERS = { width: 288, height: 96, thickness: 2.5, speed: 0.06 } as const;
export const DYE = { width: 288, height: 96, speed: 0.06, contrast: 0.5 } as const;
export const CONVECTION = { width: 288, height: 96, buoyancy: 1.2e-4, diffusivity: 0.008 } as const;
export const BUBBLES = { width: 288, height: 96, depth: 58, gravity: 1.2e-5, sigma: 6e-4, rho2: 0.01 } as const;
export const BLAST = { width: 288, height: 96, radius: 16, ratio: 1.6 } as const;
export const CUBE = { side: 48, speed: 0.08 } as const;
/** The paper's, at its ω of 1.818. */
export const CHANNEL = { width: 43, force: 2e-7, viscosity: (1 / 1.818 - 1 / 2) / 3 } as const;

/** Potential flow past the cylinder, with one eddy in its wake so that shedding starts at once. */
function streetStream(x: number, y: number): number {
  const { centre, diameter, speed } = STREET;
  const [dx, dy] = [(x - centre[0]) / diameter, (y - centre[1]) / diameter];
  const past = dy * (1 - 1 / Math.max(1, 4 * (dx ** 2 + dy ** 2)));
  const eddy = 0.7 * Math.exp(-2 * ((dx - 1.3) ** 2 + dy ** 2));
  return speed * diameter * (past + eddy);
}

function velocityOf(stream: (x: number, y: number) => number, x: number, y: number): Vector {
  return [stream(x, y + 0.5) - stream(x, y - 0.5), stream(x - 0.5, y) - stream(x + 0.5, y)];
}

const street: Scene = {
  title: 'Vortex street',
  needs: ['plane', 'fluid', 'solids'],
  viscosity: { least: 0.0002, most: 0.1, initial: 0.01, logarithmic: true },
  pace: () => 600,
  developed: 5,
  precision: 'f32',
  subject: { quantity: 'vorticity', scale: (1.8 * STREET.speed) / STREET.diameter },
  reynolds: ({ viscosity }) => (STREET.speed * STREET.diameter) / viscosity,
  flow: (grid) => ({
    size: grid.slab(STREET),
    boundaries: {
      'x-': { type: 'inlet', velocity: grid.vector([STREET.speed, 0]) },
      'x+': { type: 'outlet' },
      'y-': { type: 'slip' },
      'y+': { type: 'slip' },
    },
    solids: [cylinder({ centre: grid.vector(STREET.centre).slice(0, 2), radius: (grid.unit * STREET.diameter) / 2 })],
    initial: { velocity: grid.sample(grid.slab(STREET), (x, y) => grid.vector(velocityOf(streetStream, x, y))) },
  }),
};

/** Between the walls, which are on the last axis. It is a whole number of cells. */
export function channelWidth({ size, sides }: Frame): number {
  return size[size.length - 1] * sides[size.length - 1];
}

/** The exact steady speed at a distance from one wall. */
export function channelSpeed(distance: number, frame: Frame): number {
  return (CHANNEL.force * distance * (channelWidth(frame) - distance)) / (2 * frame.viscosity);
}

const channel: Scene = {
  title: 'Channel',
  needs: ['plane', 'fluid', 'force'],
  viscosity: { least: 0.002, most: 0.2, initial: CHANNEL.viscosity, logarithmic: true },
  // The error falls by a factor of e each second.
  pace: (viscosity) => CHANNEL.width ** 2 / (Math.PI ** 2 * viscosity),
  developed: 12,
  precision: 'f64',
  reynolds: (frame) => (channelSpeed(channelWidth(frame) / 2, frame) * channelWidth(frame)) / (2 * frame.viscosity),
  flow(grid) {
    const last = grid.dimensions - 1;
    const [across, wall] = ['xyz'[last], { type: 'wall' }];
    return {
      size: [...Array(last).fill(3), grid.cells(CHANNEL.width, last)],
      force: grid.vector([CHANNEL.force, 0]),
      boundaries: { [`${across}-`]: wall, [`${across}+`]: wall },
    };
  },
};

function layersVelocity(x: number, y: number): Vector {
  const { width, height, thickness, speed } = LAYERS;
  const phase = (2 * Math.PI * x) / width;
  const along = Math.tanh((height / 4 - Math.abs(y - height / 2)) / thickness);
  return [speed * along, speed * (0.05 * Math.sin(4 * phase) + 0.01 * Math.sin(phase))];
}

const layers: Scene = {
  title: 'Shear layers',
  needs: ['plane', 'fluid'],
  viscosity: { least: 0.00002, most: 0.02, initial: 0.001, logarithmic: true },
  pace: () => 400,
  developed: 3.5,
  precision: 'f32',
  subject: { quantity: 'vorticity', scale: (0.6 * LAYERS.speed) / LAYERS.thickness },
  reynolds: ({ viscosity }) => (LAYERS.speed * LAYERS.height) / viscosity,
  flow: (grid) => ({
    size: grid.slab(LAYERS),
    initial: { velocity: grid.sample(grid.slab(LAYERS), (x, y) => grid.vector(layersVelocity(x, y))) },
  }),
};

const DYE_WAVENUMBER = (2 * Math.PI) / DYE.height;

function dyeStream(x: number, y: number): number {
  return (DYE.speed / DYE_WAVENUMBER) * Math.sin((2 / 3) * DYE_WAVENUMBER * x) * Math.sin(DYE_WAVENUMBER * y);
}

const dye: Scene = {
  title: 'Stirred dye',
  needs: ['plane', 'scalar', 'velocity'],
  viscosity: { least: 0.0002, most: 0.1, initial: 0.002, logarithmic: true },
  pace: () => 400,
  developed: 5,
  precision: 'f32',
  subject: { quantity: 'density', centre: 1, scale: DYE.contrast },
  number: 'Péclet number',
  reynolds: ({ viscosity }) => (DYE.speed * DYE.height) / viscosity,
  flow: (grid) => ({
    size: grid.slab(DYE),
    // A scalar takes its velocity in the place of the force.
    force: grid.sample(grid.slab(DYE), (x, y) => grid.vector(velocityOf(dyeStream, x, y))),
    initial: {
      density: grid.sample(grid.slab(DYE), (_, y) => [1 + DYE.contrast * Math.tanh(5 * Math.cos(DYE_WAVENUMBER * y))]),
      velocity: grid.sample(grid.slab(DYE), (x, y) => grid.vector(velocityOf(dyeStream, x, y))),
    },
  }),
};

const blast: Scene = {
  title: 'Blast',
  needs: ['plane'],
  viscosity: { least: 0.005, most: 0.3, initial: 0.05, logarithmic: true },
  pace: () => 60,
  developed: 2,
  precision: 'f32',
  subject: { quantity: 'density', centre: 1, scale: 0.15 },
  number: 'Density ratio',
  reynolds: () => BLAST.ratio,
  excess(x, y) {
    const distance = Math.min(Math.hypot(x - 100, y - 40), Math.hypot(x - 180, y - 58));
    return 1 + ((BLAST.ratio - 1) * (1 - Math.tanh((distance - BLAST.radius) / 1.5))) / 2;
  },
  flow: (grid) => ({ size: grid.slab(BLAST) }),
};

/** Layers of hot and cold fluid along the walls, uneven so that plumes rise at once. */
function initialTemperature(x: number, y: number): number {
  const phase = (2 * Math.PI * x) / CONVECTION.width;
  const layer = (distance: number, wave: number): number =>
    Math.exp(-distance / (8 + wave + 1.5 * Math.sin(phase + 1)));
  return 0.5 + (layer(y, 4 * Math.sin(4 * phase)) - layer(CONVECTION.height - y, 4 * Math.cos(3 * phase))) / 2;
}

const convection: Scene = {
  title: 'Convection',
  needs: ['plane', 'fluid', 'force'],
  viscosity: { least: 0.001, most: 0.2, initial: 0.006, logarithmic: true },
  pace: () => 1000,
  developed: 3.5,
  precision: 'f32',
  subject: { quantity: 'T', centre: 0.5, scale: 0.3 },
  number: 'Rayleigh number',
  reynolds: ({ viscosity }) => (CONVECTION.buoyancy * CONVECTION.height ** 3) / (viscosity * CONVECTION.diffusivity),
  coupling: ({ unit, dimensions }) => ({
    scalars: { T: { diffusivity: CONVECTION.diffusivity * unit ** 2, offset: 0.5 } },
    force: [0, 'g*(T - 0.5)', 0].slice(0, dimensions),
    constants: { g: CONVECTION.buoyancy * unit },
  }),
  flow: (grid) => ({
    size: grid.slab(CONVECTION),
    boundaries: { 'y-': { type: 'wall' }, 'y+': { type: 'wall' } },
    scalars: {
      T: {
        initial: grid.sample(grid.slab(CONVECTION), (x, y) => [initialTemperature(x, y)]),
        boundaries: { 'y-': { value: 1 }, 'y+': { value: 0 } },
      },
    },
  }),
};

/** The centre and the radius of each bubble, and last of the drop. */
const BLOBS = [
  [40, 20, 13],
  [104, 17, 10],
  [124, 37, 10],
  [244, 21, 15],
  [184, 81, 10],
] as const;

function initialPhase(x: number, y: number): number {
  const outside = BLOBS.map(([atX, atY, radius]) => Math.hypot(x - atX, y - atY) - radius);
  const depth = Math.max(Math.min(BUBBLES.depth - y, ...outside.slice(0, -1)), -outside[outside.length - 1]);
  return 1 / (1 + Math.exp(-0.8 * depth));
}

const bubbles: Scene = {
  title: 'Bubbles',
  needs: ['plane', 'fluid', 'force', 'square'],
  viscosity: { least: 0.001, most: 0.1, initial: 0.006, logarithmic: true },
  pace: () => 1000,
  developed: 2.2,
  precision: 'f32',
  subject: { quantity: 'phi', centre: 0.5, scale: -0.6 },
  number: 'Galileo number',
  reynolds: ({ viscosity }) => Math.sqrt(BUBBLES.gravity * (2 * BLOBS[0][2]) ** 3) / viscosity,
  models: ['two-phase'],
  coupling: ({ dimensions }) => ({ force: [0, '-g*rho', 0].slice(0, dimensions), constants: { g: BUBBLES.gravity } }),
  flow: (grid) => ({
    size: grid.slab(BUBBLES),
    parameters: { sigma: BUBBLES.sigma, rho2: BUBBLES.rho2, nu2: 0.05 },
    boundaries: { 'y-': { type: 'wall' }, 'y+': { type: 'wall' } },
    scalars: { phi: { initial: grid.sample(grid.slab(BUBBLES), (x, y) => [initialPhase(x, y)]) } },
    initial: { balanced: true },
  }),
};

const CUBE_WAVENUMBER = (2 * Math.PI) / CUBE.side;

/** Of the force, as a share of speed² × wavenumber. */
const STIRRING = 0.06;

const cube: Scene = {
  title: 'Vortices in 3D',
  needs: ['space', 'fluid', 'force'],
  viscosity: { least: 0.0005, most: 0.05, initial: 0.003, logarithmic: true },
  pace: () => 120,
  developed: 4,
  precision: 'f32',
  subject: { quantity: 'vortices', scale: CUBE.speed * CUBE_WAVENUMBER },
  reynolds: ({ viscosity }) => CUBE.speed / (CUBE_WAVENUMBER * viscosity),
  flow(grid) {
    const size = grid.sides.map((_, axis) => grid.cells(CUBE.side, axis));
    // The ripple has no divergence either. It breaks the symmetry, which rounding alone would take long to do.
    const swirl = (scale: number, ripple: number) => (position: Vector) => {
      const [x, y, z] = position.map(
        (length, axis) => (2 * Math.PI * length) / (size[axis] * grid.sides[axis] * grid.unit),
      );
      const { sin, cos } = Math;
      const pattern = [sin(x) * cos(y) * cos(z) + ripple * sin(z + 1), -cos(x) * sin(y) * cos(z), ripple * sin(x + y)];
      return grid.vector(pattern.map((component) => scale * component));
    };
    return {
      size,
      force: { varies: 'space', at: swirl(STIRRING * CUBE.speed ** 2 * CUBE_WAVENUMBER, 0) },
      initial: { velocity: swirl(CUBE.speed, 0.03) },
    };
  },
};

export const SCENES = { street, cube, convection, bubbles, channel, layers, dye, blast } as const;
export type SceneName = keyof typeof SCENES;
