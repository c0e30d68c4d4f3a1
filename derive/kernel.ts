/** A scheme as a kernel for the runtime. Each variant is derived when it is first asked for. */
import type { Equilibrium, Kernel, RowFunction } from '../common/kernel.ts';
import { asBlueprint, type Blueprint } from './blueprint.ts';
import type { Form, Style } from './collision.ts';
import { cKernel } from './emit/c.ts';
import { typescriptRates, typescriptRow, typescriptStart } from './emit/typescript.ts';
import { assemble, wasmKernel } from './emit/wasm.ts';
import { wgslShader } from './emit/wgsl.ts';
import type { Scheme } from './scheme/scheme.ts';

/** The text comes from our own printer. Of what a user wrote it holds only names, which that printer has made its own. */
function compile<T>(source: string): T {
  return new Function(`return ${source}`)();
}

export function deriveKernel(
  source: Scheme | Blueprint,
  { form = 'fast' }: { form?: Form } = {},
): Kernel & Required<Pick<Kernel, 'c'>> {
  const blueprint = asBlueprint(source);
  blueprint.checkForm(form);
  const style: Style = { form, departures: true };
  const rates = typescriptRates(blueprint);
  return {
    ...blueprint.facts,
    ...(rates && { defaultRates: compile<Kernel['defaultRates']>(rates) }),
    equilibrium: compile<Equilibrium>(typescriptStart(blueprint)),
    ts: (variant) => compile<RowFunction>(typescriptRow(blueprint, variant, style)),
    wasm: (variant, precision, fused) => assemble(wasmKernel(blueprint, variant, style, { precision, fused })),
    wgsl: (variant) => wgslShader(blueprint, variant, style),
    c: (variant) => cKernel(blueprint, variant, style),
  };
}
