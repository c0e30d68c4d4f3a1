/**
 * Every feature that a case may draw. To add one, add a line to its slot, or a slot to a list. The laws go by these traits:
 *
 * - `moves`: it sets the fluid in motion.
 * - `stirs`: it makes a scalar differ from its level.
 * - `rough`: it is sudden, or is given in cells or steps, so that finer ones would not make the same flow.
 * - `unturned`: it cannot be written on other axes.
 * - `lopsided`: its scheme does not treat the axes alike.
 */
import type { Slot } from '../draw.ts';
import { BOX, DRIVES } from './box.ts';
import { FLUID, LATTICE } from './fluid.ts';
import { SCALAR_CONDITIONS, SCALARS } from './scalars.ts';
import { SOLIDS } from './solids.ts';
import { PHASES } from './two-fluids.ts';

export const FEATURES: readonly Slot[] = [
  LATTICE,
  ...BOX,
  ...FLUID,
  ...SCALARS,
  ...DRIVES,
  ...SOLIDS,
  ...SCALAR_CONDITIONS,
  PHASES,
];
