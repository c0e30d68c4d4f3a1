/** Flows beyond the paper's, each from a case file in examples/ and against published values. */
import type { Study } from '../study.ts';
import { cavity } from './cavity.ts';
import { cylinder, vortexStreet } from './cylinder.ts';
import { spheres } from './spheres.ts';
import { taylorGreen } from './taylor-green.ts';

export const BENCHMARKS: readonly Study[] = [cavity, cylinder, vortexStreet, spheres, taylorGreen];
