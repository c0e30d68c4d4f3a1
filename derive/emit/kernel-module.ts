/** A TypeScript module that holds a whole `Kernel`, so that the runtime can run it without the derivation. */
import type { Variant } from '../../common/kernel.ts';
import type { Blueprint } from '../blueprint.ts';
import type { Style } from '../collision.ts';
import { deriveKernel } from '../kernel.ts';
import { packModule, packShader } from './packing.ts';
import { render } from './render.ts';
import { headerOf, literal, routinesOf } from './routine.ts';
import { typescriptRates, typescriptRow, typescriptStart } from './typescript.ts';

function inBackticks(text: string): string {
  return `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``;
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
    wgsl: inBackticks(packShader(kernel.wgsl(variant))),
    c: inBackticks(kernel.c(variant)),
    f32: packModule(await kernel.wasm(variant, 'f32', false), 'f32'),
    f64: packModule(await kernel.wasm(variant, 'f64', false), 'f64'),
  });
  return render('kernel.ts', {
    header: headerOf(blueprint, style, routinesOf(blueprint, style, 'speed')),
    facts: Object.entries(blueprint.facts).map(
      ([key, value]) => `${key}: ${asLiteral(value)}${key === 'rates' ? ' as const' : ''}`,
    ),
    hasUnforced: new Set(blueprint.variants.map(({ forced }) => forced)).size > 1,
    equilibrium: typescriptStart(blueprint).trimEnd(),
    defaultRates: typescriptRates(blueprint)?.trimEnd(),
    variants: await Promise.all(blueprint.variants.map(pieces)),
  });
}
