/** What a checkpoint keeps of its case. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import type { Identity } from '../output/identity.ts';
import type { CaseInputs } from './parameters.ts';
import type { CaseFlow } from './solids.ts';
import type { Rates } from './viscosity.ts';

/** In an expression, and not that of a function. */
const NAME = /(?<![\w.])[a-z]\w*\b(?!\()/gi;

/** Constants are written out, so one that only the steps or the output use is free to change. */
export function identityOf(
  document: CaseDocument,
  kernel: Kernel,
  flow: CaseFlow,
  scope: Scope,
  rates: Rates,
  inputs: CaseInputs,
): Identity {
  const { size, force, gravity, boundaries, initial, constants = {} } = document;
  const { length: dx, time: dt, density } = scope.units;
  const solids = flow.solids.map(({ identity }) => identity);
  // The signature has their schemes, and a solid counts by its place in the list.
  const placeOf = (name: string): string | number =>
    document.boundaries && name in document.boundaries ? name : flow.solids.findIndex((solid) => solid.name === name);
  const scalars = Object.values(document.scalars ?? {}).map(({ scheme, boundaries: held = {}, ...rest }) => ({
    ...rest,
    boundaries: Object.fromEntries(Object.entries(held).map(([name, condition]) => [placeOf(name), condition])),
  }));
  const viscosity = kernel.inputs && document.viscosity;
  const writeOut = (name: string): string => (Object.hasOwn(constants, name) ? `(${scope.number(name, name)})` : name);
  const formulas = JSON.stringify(
    {
      force,
      gravity,
      boundaries,
      solids,
      initial,
      viscosity,
      inputs: inputs.identity,
      ...(scalars.length > 0 && { scalars }),
    },
    (_, value) => (typeof value === 'string' ? value.replace(NAME, writeOut) : value),
  );
  const parameters = kernel.parameters && { parameters: { ...kernel.parameters, ...rates.parameters } };
  return {
    scheme: kernel.signature,
    size,
    units: { dx, dt, density },
    omega: rates.nominal,
    ...parameters,
    ...JSON.parse(formulas),
  };
}
