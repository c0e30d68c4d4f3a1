/** From one set of populations to the program of its collision: a form, then the passes, with an exact check after each. */
import { InputError } from '../../common/errors.ts';
import type { Variant } from '../../common/kernel.ts';
import { memoByValue } from '../../common/memo.ts';
import { announce } from '../../common/progress.ts';
import { perScheme } from '../method/cache.ts';
import { cascadeObjection } from '../method/definition.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { checked, definedValues } from './check.ts';
import { literalForm } from './forms/literal.ts';
import { cheapestFastForm } from './forms/route.ts';
import type { Program } from './graph/graph.ts';
import { inDepartures } from './passes/departures.ts';
import { resubstitute } from './passes/resubstitute.ts';

export type Form = 'fast' | 'cascade';

export interface Style {
  readonly form: Form;
  /** Whether populations go in and out as departures from rest, f − w. */
  readonly departures: boolean;
}

export function checkForm(scheme: Scheme, form: Form): void {
  const objection = form === 'cascade' && cascadeObjection(scheme);
  if (objection) throw new InputError(`form: ${objection}; use the fast form`);
}

const expectations = perScheme((scheme) => memoByValue((variant: Variant) => definedValues(scheme, variant)));

function build(scheme: Scheme, variant: Variant, { form, departures }: Style): Program {
  const which = `${variant.shearOnly ? 'one rate' : 'every rate free'}, ${variant.forced ? 'with' : 'without'} force`;
  announce(`deriving ${scheme.name} (${which})${departures ? ' on departures' : ''}`);
  const check = (program: Program, step: string): Program =>
    checked(program, expectations(scheme)(variant), departures ? scheme.weights : [], step);
  const optimise = (program: Program): Program =>
    form === 'fast' ? check(resubstitute(program), 'resubstitution') : program;
  if (departures) {
    const whole = collisionOf(scheme, variant, { form, departures: false });
    return optimise(check(inDepartures(whole, scheme.weights), 'the change to departures'));
  }
  if (form === 'cascade') return check(literalForm(scheme, variant), 'building the cascade');
  return optimise(check(cheapestFastForm(scheme, variant), 'building the fast form'));
}

const programs = perScheme((scheme) => memoByValue((variant: Variant, style: Style) => build(scheme, variant, style)));

/** Its inputs are `f0` …, `Fx` …, `omega` or `omega4` …, and the parameters. Its outputs are `rho`, `ux` … and `post0` …. */
export function collisionOf(scheme: Scheme, { shearOnly, forced }: Variant, { form, departures }: Style): Program {
  return programs(scheme)({ shearOnly, forced }, { form, departures });
}
