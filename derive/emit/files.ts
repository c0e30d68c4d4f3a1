/** The files of each target. */
import { checkForm, type Style } from '../collision.ts';
import { variantsOf } from '../forms/interface.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { cLibrary } from './c.ts';
import { kernelModule } from './kernel-module.ts';
import { slugOf } from './routine.ts';
import { typescriptModule } from './typescript.ts';
import { assemble, wasmLibrary } from './wasm.ts';
import { wgslFunctions, wgslShader } from './wgsl.ts';

export type Content = string | Uint8Array;

/** Gives the content for each ending of a file's name. */
type Emitter = (scheme: Scheme, style: Style) => Promise<Record<string, Content>>;

const EMITTERS = {
  ts: async (scheme, style) => ({ ts: typescriptModule(scheme, style) }),
  wgsl: async (scheme, style) => ({
    wgsl: wgslFunctions(scheme, style),
    'compute.wgsl': wgslShader(scheme, variantsOf(scheme)[0], { ...style, departures: true }),
  }),
  async wasm(scheme, style) {
    const [f32, f64] = [wasmLibrary(scheme, style, 'f32'), wasmLibrary(scheme, style, 'f64')];
    return { 'f32.wat': f32, 'f32.wasm': await assemble(f32), 'f64.wat': f64, 'f64.wasm': await assemble(f64) };
  },
  c: async (scheme, style) => ({ c: cLibrary(scheme, style) }),
  kernel: async (scheme, style) => ({ 'kernel.ts': await kernelModule(scheme, style) }),
} satisfies Record<string, Emitter>;

export type Target = keyof typeof EMITTERS;

export const TARGETS = Object.keys(EMITTERS) as [Target, ...Target[]];

/** The files by name: `d3q27.ts`, `d3q27.cascade.wgsl`, `d3q27.departures.c` and so on. */
export async function emit(
  scheme: Scheme,
  target: Target,
  { form = 'fast', departures = false }: Partial<Style> = {},
): Promise<Map<string, Content>> {
  checkForm(scheme, form);
  const stem = `${slugOf(scheme)}${form === 'fast' ? '' : '.cascade'}${departures ? '.departures' : ''}`;
  const contents: Record<string, Content> = await EMITTERS[target](scheme, { form, departures });
  return new Map(Object.entries(contents).map(([ending, content]) => [`${stem}.${ending}`, content]));
}
