/** What the runtime's two entries both export. */
export { CheckError, InputError } from '../common/errors.ts';
export type { Kernel, Precision, Reals } from '../common/kernel.ts';
export type * from './flow.ts';
export * from './simulation.ts';
export type { World } from './world.ts';
