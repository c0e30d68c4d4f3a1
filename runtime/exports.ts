/** What the runtime's two entries both export. docs/api.md lists it, and all of it is a promise. */
export { CheckError, InputError } from '../common/errors.ts';
export type { Kernel, Precision } from '../common/kernel.ts';
export type { Boundary, Box, CellArray, Face, Flow, Solid, Varying, Vector } from './flow.ts';
export { box, cylinder, sphere } from './geometry/shapes.ts';
export type { BackendName, Fields, Simulation, SimulationOptions } from './simulation.ts';
export { DivergenceError } from './simulation.ts';
export type { World } from './world.ts';
