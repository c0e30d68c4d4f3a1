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

const quantity = z.union([
  formula,
  z.strictObject({ default: formula, unit: formula.optional().describe('In SI, such as Pa*s') }),
]);

const quantities = (description: string): z.ZodType<Record<string, z.output<typeof quantity>> | null | undefined> =>
  z.record(z.string(), quantity).nullish().describe(description);

/** The formulas of any set of populations. */
const table = {
  parameters: quantities('Inputs of the kernel, with their defaults.'),
  inputs: quantities('Like parameters, with a value for each cell.'),
  let: formulas('Named formulas.'),
  attractors: formulas('For a moment, its equilibrium.'),
  equilibrium: formula.optional().describe('The populations at equilibrium, in x, y, z and the weight w.'),
  rates: formulas('For a moment, or a group such as shear, bulk, order3 or odd.'),
  sources: formulas('For a moment, its forcing term. A conserved moment gains it in full.'),
  attractor: overridesSchema.shape.attractor,
};

const velocities = z
  .array(z.union([z.array(speed).min(1).max(3), speed]))
  .min(2)
  .max(latticeLimits.velocities)
  .describe('Whole-number velocities, in the order of the populations.');

const space = {
  moments: z.array(formula).optional().describe('The relaxed polynomials in x, y and z. Default: chosen for you.'),
  basis: z.array(formula).optional().describe('The nominal basis for Gram–Schmidt. Default: the moments.'),
  scale: z.record(z.string(), formula).optional().describe('{8: 2} multiplies K8 by 2 after it is normalised.'),
  cs2: formula.optional().describe('The squared speed of sound. Default: 1/3, or less on stretched cells.'),
};

const scalar = z.strictObject({
  ...table,
  ...space,
  velocities: velocities.optional().describe('Default: those of the first set.'),
  collision: overridesSchema.shape.collision,
  conserves: z.union([keyword(['mass']), z.array(formula)]).optional(),
  forcing: keyword(['none']).optional(),
});

export const modelFileSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z
    .union([z.string().max(200), z.number()])
    .optional()
    .describe('Default: the name of the file.'),
  ...table,
  force: z.array(formula).min(1).max(3).optional().describe('For each axis, what is added to the force that is given.'),
  viscosity: formula.optional().describe('In strain, the strain rate, and nu0, the viscosity that omega gives.'),
  density: formula.optional().describe('The true density, for populations that carry the velocity and the pressure.'),
  scalars: z.record(z.string(), scalar.nullable()).nullish().describe('Further sets of populations, by name.'),
  walls: formulas('For what dx, dy, dz or laplacian takes, its value across a wall.'),
  state: formulas('Typical values of rho, the temperature and the scalars, for analyze and the playground.'),
  outputs: formulas('Quantities that a run can write.'),
  conserves: z
    .union([keyword(['mass', 'momentum']), z.array(formula)])
    .optional()
    .describe('Or a list of moments. With mass alone, it is a scalar that a flow carries.'),
  compressible: flag.optional().describe('If false, the velocity is the momentum, and is not divided by the density.'),
  cancels: keyword(['strain']).optional().describe('Derives and cancels the errors that are made of the strain rate.'),
  forcing: overridesSchema.shape.forcing,
});

export const schemeFileSchema = z.strictObject({
  ...modelFileSchema.shape,
  velocities,
  ...space,
  spacing: z.array(formula).optional().describe('The length of a cell along each axis. Default: 1.'),
  ...overridesSchema.shape,
});

export type SchemeFile = z.output<typeof schemeFileSchema>;
export type ModelFile = z.output<typeof modelFileSchema>;
export type ScalarFile = z.output<typeof scalar>;
export type Overrides = z.output<typeof overridesSchema>;
