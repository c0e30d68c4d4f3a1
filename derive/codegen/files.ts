/** The files of each target. */

import type { Scheme } from '../scheme/scheme.ts';
import { asBlueprint, type Blueprint } from './blueprint/blueprint.ts';
import { kernelModule } from './kernel-module.ts';
import { cLibrary } from './printers/c.ts';
import { CELL_TARGETS, cellFile } from './printers/cell.ts';
import { type Request, slugOf } from './printers/routine.ts';
import { typescriptModule } from './printers/typescript.ts';
import { assemble, wasmLibrary } from './printers/wasm.ts';
import { wgslShader } from './printers/wgsl.ts';

export type Content = string | Uint8Array;

/** Gives the content for each ending of a file's name. */
type Emitter = (blueprint: Blueprint, request: Request) => Promise<Record<string, Content>>;

function ofOneCell(target: keyof typeof CELL_TARGETS, ending: string): Emitter {
  return async (blueprint, request) => ({ [ending]: cellFile(CELL_TARGETS[target], blueprint, request) });
}

const EMITTERS = {
  ts: async (blueprint, request) => ({ ts: typescriptModule(blueprint, request) }),
  wgsl: async (blueprint, request) => ({
    ...(await ofOneCell('wgsl', 'wgsl')(blueprint, request)),
    ...(request.only === undefined && {
      'compute.wgsl': wgslShader(blueprint, blueprint.variants[0], { ...request, departures: true }),
    }),
  }),
  async wasm(blueprint, request) {
    const [f32, f64] = [wasmLibrary(blueprint, request, 'f32'), wasmLibrary(blueprint, request, 'f64')];
    return { 'f32.wat': f32, 'f32.wasm': await assemble(f32), 'f64.wat': f64, 'f64.wasm': await assemble(f64) };
  },
  c: async (blueprint, request) => ({ c: cLibrary(blueprint, request) }),
  kernel: async (blueprint, request) => ({ 'kernel.ts': await kernelModule(blueprint, request) }),
  cuda: ofOneCell('cuda', 'cuh'),
  opencl: ofOneCell('opencl', 'cl'),
  glsl: ofOneCell('glsl', 'glsl'),
  python: ofOneCell('python', 'py'),
  fortran: ofOneCell('fortran', 'f90'),
} satisfies Record<string, Emitter>;

export type Target = keyof typeof EMITTERS;

export const TARGETS = Object.keys(EMITTERS) as [Target, ...Target[]];

/** Those that the runtime runs, and that are written unless others are named. */
export const USUAL_TARGETS: readonly Target[] = ['ts', 'wgsl', 'wasm', 'c', 'kernel'];

/** The files by name: `d3q27.ts`, `d3q27.cascade.wgsl`, `d3q27.departures.c` and so on. */
export async function emit(
  source: Scheme | Blueprint,
  target: Target,
  { form = 'fast', departures = false, only }: Partial<Request> = {},
): Promise<Map<string, Content>> {
  const blueprint = asBlueprint(source);
  blueprint.checkForm(form);
  const stem = `${slugOf(blueprint)}${form === 'fast' ? '' : '.cascade'}${departures ? '.departures' : ''}`;
  const contents: Record<string, Content> = await EMITTERS[target](blueprint, { form, departures, only });
  return new Map(Object.entries(contents).map(([ending, content]) => [`${stem}.${ending}`, content]));
}
