/** The paper's flows, and the shear wave that tests its central claim. Then the flows that test what it lacks. */
import type { Study } from '../study.ts';
import { CHANNEL } from './channel.ts';
import { CONVERGENCE } from './convergence.ts';
import { DUCT } from './duct.ts';
import { MODELS } from './models.ts';
import { GALILEAN } from './oblique-wave.ts';
import { RHEOLOGY } from './rheology.ts';
import { SHALLOW_WATER } from './shallow-water.ts';
import { SHEAR_WAVE } from './shear-wave.ts';
import { STRETCHED, STRETCHED_DUCT } from './stretched.ts';
import { SUBSTITUTION } from './substitution.ts';
import { TUNING } from './tuning.ts';
import { WIDE_CHANNEL } from './wide.ts';
import { WOMERSLEY } from './womersley.ts';

export const PAPER_FLOWS: readonly Study[] = [SUBSTITUTION, CHANNEL, CONVERGENCE, WOMERSLEY, DUCT, SHEAR_WAVE];

export const FURTHER_FLOWS: readonly Study[] = [
  ...MODELS,
  ...RHEOLOGY,
  SHALLOW_WATER,
  GALILEAN,
  STRETCHED,
  STRETCHED_DUCT,
  WIDE_CHANNEL,
  TUNING,
];
