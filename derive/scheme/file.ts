/** The scheme file: its keys, and which options go with which collision. */
import { z } from 'zod';
import { keyword, numeric } from '../../common/document.ts';
import { latticeLimits } from './lattice.ts';

export const COLLISIONS = ['central', 'raw', 'srt', 'trt', 'cumulant'] as const;
export const ATTRACTORS = ['factorized', 'factorized-printed', 'factorized-full', 'maxwellian'] as const;
export const FORCINGS = ['dealiased', 'dealiased-printed', 'maxwellian', 'guo', 'none'] as const;

export type Collision = (typeof COLLISIONS)[number];
export type Attractor = (typeof ATTRACTORS)[number];
export type Forcing = (typeof FORCINGS)[number];

/** The first of each list is the default. */
export const OPTIONS: Readonly<Record<Collision, { attractor: readonly Attractor[]; forcing: readonly Forcing[] }>> = {
  central: { attractor: ATTRACTORS, forcing: ['dealiased', 'dealiased-printed', 'maxwellian', 'none'] },
  raw: { attractor: [], forcing: ['dealiased', 'maxwellian', 'none'] },
  srt: { attractor: [], forcing: ['guo', 'none'] },
  trt: { attractor: [], forcing: ['guo', 'none'] },
  cumulant: { attractor: [], forcing: ['dealiased', 'none'] },
};

const formula = z.union([z.string(), z.number()]);
const speed = numeric(z.int().min(-latticeLimits.speed).max(latticeLimits.speed));

export const overridesSchema = z.strictObject({
  collision: keyword(COLLISIONS).optional().describe('Default: central.'),
  attractor: keyword(ATTRACTORS).optional().describe('For the central collision. Default: factorized.'),
  forcing: keyword(FORCINGS).optional().describe('Default: dealiased, or guo for srt and trt.'),
});

export const schemeFileSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z
    .union([z.string().max(200), z.number()])
    .optional()
    .describe('Default: the name of the file.'),
  velocities: z
    .array(z.union([z.array(speed).min(1).max(3), speed]))
    .min(2)
    .max(latticeLimits.velocities)
    .describe('Whole-number velocities, in the order of the populations.'),
  moments: z.array(formula).optional().describe('The relaxed polynomials in x, y and z. Default: chosen for you.'),
  basis: z.array(formula).optional().describe('The nominal basis for Gram–Schmidt. Default: the moments.'),
  scale: z.record(z.string(), formula).optional().describe('{8: 2} multiplies K8 by 2 after it is normalised.'),
  cs2: formula.optional().describe('The squared speed of sound, a rational. Default: 1/3.'),
  ...overridesSchema.shape,
});

export type SchemeFile = z.output<typeof schemeFileSchema>;
export type Overrides = z.output<typeof overridesSchema>;
