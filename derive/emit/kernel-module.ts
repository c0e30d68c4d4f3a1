/** A TypeScript module that holds a whole `Kernel`, so that the runtime can run it without the derivation. */
import type { Variant } from '../../common/kernel.ts';
import { memo } from '../../common/memo.ts';
import type { Style } from '../collision.ts';
import { variantsOf } from '../forms/interface.ts';
import { deriveKernel } from '../kernel.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { render } from './render.ts';
import { factsOf, headerOf, literal, routinesOf } from './routine.ts';
import { typescriptEquilibrium, typescriptRow } from './typescript.ts';

/** Hexadecimal compresses better than base 64, since it keeps repeated instructions alike. */
function hexadecimal(bytes: Uint8Array): string {
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/.{112}/g, '$&\n');
}

function inBackticks(text: string): string {
  return `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``;
}

/** A bundler cannot shrink a shader inside a string. Readers have the `.compute.wgsl` file. */
function compactor(): (shader: string) => string {
  let count = 0;
  const shortName = memo((_: string) => `v${(count++).toString(36)}_`);
  return (shader) =>
    shader
      .replace(/\/\/.*/g, '')
      .replace(/\b(d|k|kpost|m|mpost|half|relaxed)_\w+/g, shortName)
      .replace(/\s*\n\s*/g, '\n')
      .replace(/ ([+*=]) /g, '$1');
}

export async function kernelModule(scheme: Scheme, { form }: Style): Promise<string> {
  const style: Style = { form, departures: true };
  const kernel = deriveKernel(scheme, { form });
  const compact = compactor();
  const pieces = async (variant: Variant): Promise<object> => ({
    row: `${typescriptRow(scheme, variant, style).trimEnd()},`,
    wgsl: inBackticks(compact(kernel.wgsl(variant))),
    c: inBackticks(kernel.c(variant)),
    f32: inBackticks(hexadecimal(await kernel.wasm(variant, 'f32', false))),
    f64: inBackticks(hexadecimal(await kernel.wasm(variant, 'f64', false))),
  });
  return render('kernel.ts', {
    ...factsOf(scheme),
    header: headerOf(scheme, style, routinesOf(scheme, style, 'speed')),
    name: literal(scheme.name),
    signature: kernel.signature,
    roles: kernel.rates,
    takesForce: kernel.takesForce,
    equilibrium: typescriptEquilibrium(scheme).trimEnd(),
    variants: await Promise.all(variantsOf(scheme).map(pieces)),
  });
}
