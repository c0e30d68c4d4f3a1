/** A scheme as a kernel for the runtime. Each variant is derived when it is first asked for. */
import type { Equilibrium, Kernel, Part, RowFunction, Variant } from '../../common/kernel.ts';
import { memo, memoByValue } from '../../common/memo.ts';
import type { Form, Style } from '../compiler/collision.ts';
import { perScheme } from '../method/cache.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { asBlueprint, type Blueprint } from './blueprint/blueprint.ts';
import { cKernel } from './printers/c.ts';
import { typescriptParts, typescriptRates, typescriptRow, typescriptStart } from './printers/typescript.ts';
import { assemble, type Machine, wasmKernel } from './printers/wasm.ts';
import { wgslShader } from './printers/wgsl.ts';

/** The text comes from our own printer. Of what a user wrote it holds only names, which that printer has made its own. */
function compile<T>(source: string): T {
  return new Function(`return ${source}`)();
}

type NativeKernel = Kernel & Required<Pick<Kernel, 'c'>>;

function build(blueprint: Blueprint, form: Form): NativeKernel {
  blueprint.checkForm(form);
  const style: Style = { form, departures: true };
  const rates = typescriptRates(blueprint);
  const wasm = memoByValue((variant: Variant, machine: Machine) =>
    assemble(wasmKernel(blueprint, variant, style, machine)),
  );
  return {
    ...blueprint.facts,
    ...(rates && { defaultRates: compile<Kernel['defaultRates']>(rates) }),
    equilibrium: compile<Equilibrium>(typescriptStart(blueprint)),
    ts: memoByValue((variant) => compile<RowFunction>(typescriptRow(blueprint, variant, style))),
    ...((blueprint.facts.neighbours || blueprint.facts.outputs) && {
      parts: memoByValue((variant: Variant) =>
        compile<Record<Part, RowFunction>>(typescriptParts(blueprint, variant, style)),
      ),
    }),
    wasm: async (variant, precision, fused) => (await wasm(variant, { precision, fused })).slice(),
    wgsl: memoByValue((variant) => wgslShader(blueprint, variant, style)),
    c: memoByValue((variant) => cKernel(blueprint, variant, style)),
  };
}

const kernelsOf = perScheme((blueprint: Blueprint) => memo((form: Form) => build(blueprint, form)));

export function deriveKernel(source: Scheme | Blueprint, { form = 'fast' }: { form?: Form } = {}): NativeKernel {
  return { ...kernelsOf(asBlueprint(source))(form) };
}
