/** What the runtime's two entries both export. docs/api.md lists it, and all of it is a promise. */
export { CheckError, InputError } from '../../common/errors.ts';
export type { Kernel, Precision } from '../../common/kernel.ts';
export type { BackendName } from '../backends/backend.ts';
export type { Boundary, Condition, Face, Solid } from '../boundaries/enclosure.ts';
export { box, cylinder, outside, sphere } from '../boundaries/shapes.ts';
export type { Box, Vector } from '../grid/box.ts';
export type { CellArray, Varying } from '../grid/values.ts';
export type { World } from '../grid/world.ts';
export type { Flow } from './flow.ts';
export type { Loads } from './loads.ts';
export { copyFields } from './on-device.ts';
export type { Fields, Simulation, SimulationOptions } from './simulation.ts';
export { DivergenceError } from './simulation.ts';
