/** A TypeScript module that holds a whole `Kernel`, so that the runtime can run it without the derivation. */
import type { Variant } from '../../common/kernel.ts';
import type { Style } from '../compiler/collision.ts';
import type { Blueprint } from './blueprint/blueprint.ts';
import { deriveKernel } from './kernel.ts';
import { render } from './printers/render.ts';
import { headerOf, literal, routinesOf } from './printers/routine.ts';
import { typescriptParts, typescriptRates, typescriptRow, typescriptStart } from './printers/typescript.ts';

function inBackticks(text: string): string {
  return `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``;
}

function inHexadecimal(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function asLiteral(value: unknown): string {
  if (typeof value === 'string') return literal(value);
  if (Array.isArray(value)) return `[${value.map(asLiteral).join(', ')}]`;
  if (!(value instanceof Object)) return String(value);
  return `{ ${Object.entries(value)
    .map(([key, part]) => `${literal(key)}: ${asLiteral(part)}`)
    .join(', ')} }`;
}

export async function kernelModule(blueprint: Blueprint, { form }: Style): Promise<string> {
  const style: Style = { form, departures: true };
  const kernel = deriveKernel(blueprint, { form });
  const pieces = async (variant: Variant): Promise<object> => ({
    row: `${typescriptRow(blueprint, variant, style).trimEnd()},`,
    parts: kernel.parts && `${typescriptParts(blueprint, variant, style)},`,
    wgsl: inBackticks(kernel.wgsl(variant)),
    c: inBackticks(kernel.c(variant)),
    f32: inHexadecimal(await kernel.wasm(variant, 'f32', false)),
    f64: inHexadecimal(await kernel.wasm(variant, 'f64', false)),
  });
  return render('kernel.ts', {
    header: headerOf(blueprint, style, routinesOf(blueprint, style, 'speed')),
    facts: Object.entries(blueprint.facts).map(
      ([key, value]) => `${key}: ${asLiteral(value)}${key === 'rates' ? ' as const' : ''}`,
    ),
    hasUnforced: new Set(blueprint.variants.map(({ forced }) => forced)).size > 1,
    hasParts: kernel.parts !== undefined,
    equilibrium: typescriptStart(blueprint).trimEnd(),
    defaultRates: typescriptRates(blueprint)?.trimEnd(),
    variants: await Promise.all(blueprint.variants.map(pieces)),
  });
}
