/** The paper's flows, and the shear wave that tests its central claim. */
import type { Study } from '../study.ts';
import { CHANNEL } from './channel.ts';
import { CONVERGENCE } from './convergence.ts';
import { DUCT } from './duct.ts';
import { SHEAR_WAVE } from './shear-wave.ts';
import { SUBSTITUTION } from './substitution.ts';
import { WOMERSLEY } from './womersley.ts';

export const PAPER_FLOWS: readonly Study[] = [SUBSTITUTION, CHANNEL, CONVERGENCE, WOMERSLEY, DUCT, SHEAR_WAVE];
