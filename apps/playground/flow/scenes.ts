/** The flows of the playground, in lattice units, for a scheme of two or of three dimensions. */
import type { Precision } from '../../../common/kernel.ts';
import { cylinder } from '../../../runtime/boundaries/shapes.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Range } from '../ui/controls.ts';

export interface Scene {
  readonly viscosity: Range;
  /** Steps a second that are pleasant to watch. */
  pace(viscosity: number): number;
  /** After this many seconds at that pace, the flow makes a good still picture. */
  readonly developed: number;
  /** On WebAssembly. WebGPU has only f32. */
  readonly precision: Precision;
  reynolds(viscosity: number): number;
  flow(dimensions: number): Omit<Flow, 'omega'>;
}

export const STREET = { width: 336, height: 112, centre: [56, 56], diameter: 18, speed: 0.1 } as const;
export const LAYERS = { width: 288, height: 96, thickness: 2.5, speed: 0.06 } as const;
/** The paper's, at its ω of 1.818. */
export const CHANNEL = { width: 43, force: 2e-7, viscosity: (1 / 1.818 - 1 / 2) / 3 } as const;

/** A vector of the plane, with a third component if the scheme has one. */
function inPlane(dimensions: number, [x, y]: Vector, z = 0): Vector {
  return dimensions === 3 ? [x, y, z] : [x, y];
}

/** Potential flow past the cylinder, with one eddy in its wake so that shedding starts at once. */
function streetStream(x: number, y: number): number {
  const { centre, diameter, speed } = STREET;
  const [dx, dy] = [(x - centre[0]) / diameter, (y - centre[1]) / diameter];
  const past = dy * (1 - 1 / Math.max(1, 4 * (dx ** 2 + dy ** 2)));
  const eddy = 0.7 * Math.exp(-2 * ((dx - 1.3) ** 2 + dy ** 2));
  return speed * diameter * (past + eddy);
}

function velocityOf(stream: (x: number, y: number) => number, [x, y]: Vector): Vector {
  return [stream(x, y + 0.5) - stream(x, y - 0.5), stream(x - 0.5, y) - stream(x + 0.5, y)];
}

const street: Scene = {
  viscosity: { least: 0.0002, most: 0.1, initial: 0.01, logarithmic: true },
  pace: () => 600,
  developed: 5,
  precision: 'f32',
  reynolds: (viscosity) => (STREET.speed * STREET.diameter) / viscosity,
  flow: (dimensions) => ({
    size: inPlane(dimensions, [STREET.width, STREET.height], 1),
    boundaries: {
      'x-': { type: 'inlet', velocity: inPlane(dimensions, [STREET.speed, 0]) },
      'x+': { type: 'outlet' },
      'y-': { type: 'slip' },
      'y+': { type: 'slip' },
    },
    solids: [cylinder({ centre: STREET.centre, radius: STREET.diameter / 2 })],
    initial: { velocity: (position) => inPlane(dimensions, velocityOf(streetStream, position)) },
  }),
};

/** The exact steady speed at a distance from one wall. */
export function channelSpeed(distance: number, viscosity: number): number {
  return (CHANNEL.force * distance * (CHANNEL.width - distance)) / (2 * viscosity);
}

const channel: Scene = {
  viscosity: { least: 0.002, most: 0.2, initial: CHANNEL.viscosity, logarithmic: true },
  // The error falls by a factor of e each second.
  pace: (viscosity) => CHANNEL.width ** 2 / (Math.PI ** 2 * viscosity),
  developed: 12,
  precision: 'f64',
  reynolds: (viscosity) => (channelSpeed(CHANNEL.width / 2, viscosity) * CHANNEL.width) / (2 * viscosity),
  flow(dimensions) {
    const [across, wall] = [dimensions === 3 ? 'z' : 'y', { type: 'wall' }];
    return {
      size: [...Array(dimensions - 1).fill(3), CHANNEL.width],
      force: inPlane(dimensions, [CHANNEL.force, 0]),
      boundaries: { [`${across}-`]: wall, [`${across}+`]: wall },
    };
  },
};

function layersVelocity([x, y]: Vector): Vector {
  const { width, height, thickness, speed } = LAYERS;
  const phase = (2 * Math.PI * x) / width;
  const along = Math.tanh((height / 4 - Math.abs(y - height / 2)) / thickness);
  return [speed * along, speed * (0.05 * Math.sin(4 * phase) + 0.01 * Math.sin(phase))];
}

const layers: Scene = {
  viscosity: { least: 0.00002, most: 0.02, initial: 0.001, logarithmic: true },
  pace: () => 400,
  developed: 3.5,
  precision: 'f32',
  reynolds: (viscosity) => (LAYERS.speed * LAYERS.height) / viscosity,
  flow: (dimensions) => ({
    size: inPlane(dimensions, [LAYERS.width, LAYERS.height], 1),
    initial: { velocity: (position) => inPlane(dimensions, layersVelocity(position)) },
  }),
};

export const SCENES = { street, channel, layers } as const;
export type SceneName = keyof typeof SCENES;
