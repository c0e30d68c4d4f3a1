/** Flows beyond the paper's, each from a case file in examples/ and against published or exact values. */
import type { Study } from '../study.ts';
import { cavity } from './cavity.ts';
import { coexistence } from './coexistence.ts';
import { heatedCavity, hotCavity, rayleighBenard } from './convection.ts';
import { cylinder, fineCylinder, vortexStreet } from './cylinder.ts';
import { cylinderArray } from './cylinder-array.ts';
import { cylinderDiffusion } from './cylinder-diffusion.ts';
import { pipe, taylorCouette } from './round-walls.ts';
import { shearLayers } from './shear-layers.ts';
import { sod } from './sod.ts';
import { spheres } from './spheres.ts';
import { taylorGreen } from './taylor-green.ts';
import { annulus, hill } from './transport.ts';
import { alfvenWave, thermalSound } from './waves.ts';

export const BENCHMARKS: readonly Study[] = [
  cavity,
  cylinder,
  vortexStreet,
  fineCylinder,
  spheres,
  cylinderArray,
  cylinderDiffusion,
  pipe,
  taylorCouette,
  taylorGreen,
  shearLayers,
  coexistence,
  hill,
  annulus,
  heatedCavity,
  hotCavity,
  rayleighBenard,
  alfvenWave,
  thermalSound,
  sod,
];
