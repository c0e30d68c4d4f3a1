/** From a whole scheme to its programs: the sets are joined, and then the passes run, with an exact check after each. */
import type { Variant } from '../../../common/kernel.ts';
import { memoByValue } from '../../../common/memo.ts';
import { MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { perScheme } from '../../method/cache.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { isAlone } from '../../scheme/system.ts';
import { checked } from '../check.ts';
import { collisionOf, type Form, type Style } from '../collision.ts';
import { evaluate } from '../graph/evaluate.ts';
import { operationsOf, type Program } from '../graph/graph.ts';
import { inDepartures } from '../passes/departures.ts';
import { resubstitute } from '../passes/resubstitute.ts';
import { expectedValues } from './expected.ts';
import { allVariants, type Part, restOf } from './interface.ts';
import { inForm, joinedCollision, joinedPart } from './joined.ts';

const joinings = perScheme((scheme) =>
  memoByValue((variant: Variant, form: Form) => {
    const collision = joinedCollision(scheme, variant, inForm(form));
    const claims = evaluate(collision, MODULAR, scramble);
    const expected = expectedValues(scheme, variant, (name) => claims.get(name) as bigint);
    return { collision: checked(collision, expected.collision, [], 'joining the sets'), expected };
  }),
);

function build(scheme: Scheme, what: 'collision' | Part, variant: Variant, { form, departures }: Style): Program {
  const { collision, expected } = joinings(scheme)(variant, form);
  const check = (program: Program, step: string): Program =>
    checked(program, expected[what], departures ? restOf(scheme) : [], step);
  const optimise = (program: Program): Program =>
    form === 'fast' ? check(resubstitute(program), 'resubstitution') : program;
  if (departures) {
    const whole = programs(scheme)(what, variant, { form, departures: false });
    return optimise(check(inDepartures(whole, restOf(scheme)), 'the change to departures'));
  }
  return optimise(what === 'collision' ? collision : check(joinedPart(scheme, variant, what), `building the ${what}`));
}

const programs: (scheme: Scheme) => (what: 'collision' | Part, variant: Variant, style: Style) => Program = perScheme(
  (scheme) => memoByValue((what, variant, style) => build(scheme, what, variant, style)),
);

function programOf(
  scheme: Scheme,
  what: 'collision' | Part,
  { shearOnly, forced }: Variant,
  { form, departures }: Style,
): Program {
  return programs(scheme)(
    what,
    { shearOnly, forced: forced || scheme.system.derivatives.length > 0 },
    { form, departures },
  );
}

/** The collision of all the sets. `interface.ts` has the names of what it takes and gives. */
export function wholeCollision(scheme: Scheme, variant: Variant, style: Style): Program {
  return isAlone(scheme) ? collisionOf(scheme, variant, style) : programOf(scheme, 'collision', variant, style);
}

/** It takes what the collision takes. Its outputs are `post0` …, and are never departures. */
export function partOf(scheme: Scheme, part: Part, variant: Variant, { departures }: Style): Program {
  const program = programOf(scheme, part, variant, { form: 'fast', departures });
  return {
    ...program,
    outputs: new Map([...program.outputs].map(([name, value]) => [name.replace('value', 'post'), value])),
  };
}

/** The cost of one collision of whole populations, with the force if the scheme has one. */
export function operationCounts(scheme: Scheme): { general: number; shearOnly: number } {
  const [general, shearOnly] = allVariants(scheme)
    .slice(0, 2)
    .map((variant) => operationsOf(wholeCollision(scheme, variant, { form: 'fast', departures: false })));
  return { general, shearOnly };
}
