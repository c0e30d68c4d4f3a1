/** What a case may ask of a scheme that has a temperature, or whose first set is a scalar among others. */
import { InputError } from '../../../common/errors.ts';
import { takesVelocity } from '../../../derive/analysis/step.ts';
import { isThermal } from '../../../derive/scheme/moments.ts';
import { hasOwnEquilibrium, type Scheme } from '../../../derive/scheme/scheme.ts';
import { isAlone } from '../../../derive/scheme/system.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { CaseDocument } from '../file/schema.ts';

export function checkSystem({ initial, force, gravity, scalars = {} }: CaseDocument, scheme: Scheme): void {
  const { name, carried, system } = scheme;
  if (initial?.temperature !== undefined && !isThermal(scheme))
    throw new InputError(`initial.temperature: ${name} does not conserve energy, and so has none`);
  if (!carried) return;
  if (isAlone(scheme) && !hasOwnEquilibrium(scheme) && scheme.sources.size === 0)
    throw new InputError(`scheme: ${name} is for a scalar; name a flow here, and this one under "scalars"`);
  if (force || gravity)
    throw new InputError(
      `${force ? 'force' : 'gravity'}: ${name} has no momentum for it to act on; use "sources" in the scheme`,
    );
  if (initial?.velocity && !takesVelocity(scheme))
    throw new InputError(`initial.velocity: no formula of ${name} uses one; give its scalars their "initial"`);
  const stray = Object.keys(scalars).find((scalar) => system.scalars.every((own) => own.name !== scalar));
  if (stray)
    throw new InputError(`scalars.${stray}: ${name} has no such scalar, and is no flow that could carry one more`);
}

/** A system with no momentum keeps the velocity that it starts with. Its kernel takes that in the place of the force. */
export function givenVelocity({ carried }: Scheme, { initial }: Pick<Flow, 'initial'>): Pick<Flow, 'force'> {
  const velocity = initial?.velocity;
  if (!carried) return {};
  return { force: typeof velocity === 'function' ? { varies: 'space', at: velocity } : velocity };
}
