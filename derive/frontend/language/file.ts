/** The scheme file: its keys, and those of a model, which is a piece of one. */
import { z } from 'zod';
import { flag, keyword, numeric } from '../../../common/document.ts';
import { latticeLimits } from '../../scheme/lattice.ts';
import { ATTRACTORS, COLLISIONS, FORCINGS } from '../../scheme/options.ts';

const formula = z.union([z.string(), z.number()]);
const speed = numeric(z.int().min(-latticeLimits.speed).max(latticeLimits.speed));

const formulas = (description: string): z.ZodType<Record<string, string | number> | null | undefined> =>
  z.record(z.string(), formula).nullish().describe(description);

export const overridesSchema = z.strictObject({
  collision: keyword(COLLISIONS).optional().describe('Default: central.'),
  attractor: keyword(ATTRACTORS).optional().describe('For the central collision. Default: factorized.'),
  forcing: keyword(FORCINGS).optional().describe('Default: dealiased, or guo for srt and trt.'),
  models: z
    .array(z.string().trim().min(1))
    .max(16)
    .nullish()
    .describe('Built-in models such as smagorinsky, or files.'),
});

export const modelFileSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z
    .union([z.string().max(200), z.number()])
    .optional()
    .describe('Default: the name of the file.'),
  parameters: formulas('Inputs of the kernel, with their defaults.'),
  let: formulas('Named formulas.'),
  attractors: formulas('For a moment, what it relaxes towards.'),
  equilibrium: formula.optional().describe('The populations at equilibrium, in x, y, z and the weight w.'),
  rates: formulas('For a moment, or a group such as shear, bulk, order3 or odd.'),
  cancels: keyword(['strain']).optional().describe('Derives and cancels the errors that are made of the strain rate.'),
  attractor: overridesSchema.shape.attractor,
  forcing: overridesSchema.shape.forcing,
});

export const schemeFileSchema = z.strictObject({
  ...modelFileSchema.shape,
  velocities: z
    .array(z.union([z.array(speed).min(1).max(3), speed]))
    .min(2)
    .max(latticeLimits.velocities)
    .describe('Whole-number velocities, in the order of the populations.'),
  moments: z.array(formula).optional().describe('The relaxed polynomials in x, y and z. Default: chosen for you.'),
  basis: z.array(formula).optional().describe('The nominal basis for Gram–Schmidt. Default: the moments.'),
  scale: z.record(z.string(), formula).optional().describe('{8: 2} multiplies K8 by 2 after it is normalised.'),
  cs2: formula.optional().describe('The squared speed of sound. Default: 1/3, or less on stretched cells.'),
  spacing: z.array(formula).optional().describe('The length of a cell along each axis. Default: 1.'),
  conserves: keyword(['mass', 'momentum']).optional().describe('With mass alone, it is a scalar that a flow carries.'),
  compressible: flag.optional().describe('If false, the velocity is the momentum, and is not divided by the density.'),
  ...overridesSchema.shape,
});

export type SchemeFile = z.output<typeof schemeFileSchema>;
export type ModelFile = z.output<typeof modelFileSchema>;
export type Overrides = z.output<typeof overridesSchema>;
