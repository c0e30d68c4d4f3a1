/** The uniform states that stand for a case in the check of its stability. */
import { cheapest } from '../../../common/collections.ts';
import { inState } from '../../../derive/analysis/operating-point.ts';
import { isPlain } from '../../../derive/analysis/reach.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { inThree } from '../../../runtime/grid/box.ts';
import { cellsOf, numberField } from '../../../runtime/simulation/field.ts';
import { grid, spread } from '../expressions/sampling.ts';
import type { Case } from '../setup/load.ts';

/** Each costs a search. */
const MOST_STATES = 6;

/** Those of the cells in which some quantity starts at its least or its greatest, as it does in the bulk of a phase. */
export function statesOf({ scheme, kernel, flow }: Case): Scheme[] {
  if (isPlain(scheme)) return [inState(scheme, flow.parameters)];
  const { initial, size } = flow;
  const { scalars, inputs } = scheme.system;
  const fields = [
    initial?.density ?? 1,
    initial?.temperature ?? 1,
    ...scalars.map(({ name }) => flow.scalars?.[name]?.initial ?? 0),
    ...inputs.map(({ name, value }) => flow.inputs?.[name] ?? value),
  ].map((quantity) => numberField('initial', quantity, cellsOf(kernel, size)));
  const cells = grid(size.map(spread)).map((cell) => {
    const from = inThree(cell, 0);
    return fields.map((field) => field.over({ from, to: from.map((index) => index + 1) }, 0)[0]);
  });
  const extremes = fields.flatMap((_, i) => [1, -1].map((sign) => cheapest(cells, (values) => sign * values[i])));
  const varying = extremes.filter((_, i) => extremes[i] !== extremes[i ^ 1]);
  return [...new Set(varying.length > 0 ? varying : extremes)]
    .slice(0, MOST_STATES)
    .map(([density, temperature, ...rest]) => {
      const named = (list: readonly { name: string }[], first: number): Record<string, number> =>
        Object.fromEntries(list.map(({ name }, i) => [name, rest[first + i]]));
      // The populations of a scheme with a true density add up to a pressure, which hardly matters here.
      return inState(scheme, flow.parameters, scheme.system.density ? 1 : density, {
        scalars: named(scalars, 0),
        inputs: named(inputs, scalars.length),
        temperature: kernel.thermal ? temperature : undefined,
      });
    });
}
