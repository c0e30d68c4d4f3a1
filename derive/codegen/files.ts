/** The files of each target. */

import { InputError } from '../../common/errors.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { asBlueprint, type Blueprint } from './blueprint/blueprint.ts';
import { kernelModule } from './kernel-module.ts';
import { cLibrary } from './printers/c.ts';
import { CELL_TARGETS, cellFile } from './printers/cell.ts';
import { isWanted, type Request, slugOf } from './printers/routine.ts';
import { stepInC } from './printers/sweeps/c.ts';
import { stepByCell } from './printers/sweeps/languages.ts';
import { stepInPython } from './printers/sweeps/python.ts';
import { typescriptModule } from './printers/typescript.ts';
import { assemble, wasmLibrary } from './printers/wasm.ts';
import { wgslShader } from './printers/wgsl.ts';
import { type Step, type StepOptions, stepOf } from './step/index.ts';
import { PATTERNS } from './step/patterns.ts';

export type Content = string | Uint8Array;

interface Emitter {
  /** Gives the content for each ending of a file's name. `step` is text for the file to end with. */
  files(blueprint: Blueprint, request: Request, step: string): Promise<Record<string, Content>>;
  /** Prints a whole step, or says why it cannot. */
  readonly step: ((step: Step) => string) | string;
}

function ofOneCell(target: keyof typeof CELL_TARGETS, ending: string): Emitter['files'] {
  return async (blueprint, request, step) => ({ [ending]: cellFile(CELL_TARGETS[target], blueprint, request, step) });
}

const EMITTERS = {
  ts: {
    files: async (blueprint, request, step) => ({ ts: typescriptModule(blueprint, request, step) }),
    step: (step) => stepByCell('ts', step),
  },
  wgsl: {
    files: async (blueprint, request, step) => ({
      ...(await ofOneCell('wgsl', 'wgsl')(blueprint, request, step)),
      ...(request.only === undefined && {
        'compute.wgsl': wgslShader(blueprint, blueprint.variants[0], { form: request.form, departures: true }),
      }),
    }),
    step: (step) => stepByCell('wgsl', step),
  },
  wasm: {
    async files(blueprint, request) {
      const [f32, f64] = [wasmLibrary(blueprint, request, 'f32'), wasmLibrary(blueprint, request, 'f64')];
      return { 'f32.wat': f32, 'f32.wasm': await assemble(f32), 'f64.wat': f64, 'f64.wasm': await assemble(f64) };
    },
    step: 'its functions stream by the addresses that they are given; use ts, or compile c to WebAssembly',
  },
  c: { files: async (blueprint, request, step) => ({ c: cLibrary(blueprint, request, step) }), step: stepInC },
  kernel: {
    files: async (blueprint, request) => ({ 'kernel.ts': await kernelModule(blueprint, request) }),
    step: 'the runtime streams for it',
  },
  cuda: { files: ofOneCell('cuda', 'cuh'), step: (step) => stepByCell('cuda', step) },
  opencl: { files: ofOneCell('opencl', 'cl'), step: (step) => stepByCell('opencl', step) },
  glsl: { files: ofOneCell('glsl', 'glsl'), step: 'it is for fragment shaders too, which have no buffers; use wgsl' },
  python: { files: ofOneCell('python', 'py'), step: stepInPython },
  fortran: { files: ofOneCell('fortran', 'f90'), step: (step) => stepByCell('fortran', step) },
} satisfies Record<string, Emitter>;

export type Target = keyof typeof EMITTERS;

export const TARGETS = Object.keys(EMITTERS) as [Target, ...Target[]];

/** Those that the runtime runs, and that are written unless others are named. */
export const USUAL_TARGETS: readonly Target[] = ['ts', 'wgsl', 'wasm', 'c', 'kernel'];

/** Why a target cannot serve these options, if there is a reason. */
export function objectionTo(target: Target, { stream, storage, adjoint }: StepOptions): string | undefined {
  const { step }: Emitter = EMITTERS[target];
  if (stream && typeof step === 'string') return `stream: ${target} has no step, as ${step}`;
  if (stream && target === 'python' && PATTERNS[stream].inPlace)
    return `stream: ${stream} works in place, and python writes to no array, so that JAX and PyTorch can differentiate it; use push or pull`;
  if (storage && !stream) return 'storage: it is that of a whole step; choose a stream too';
  if (storage && !['c', 'cuda', 'opencl'].includes(target))
    return `storage: ${target} has no numbers of 16 bits that it can rely on; ${storage} is for c, cuda and opencl`;
  return adjoint && target === 'kernel'
    ? 'adjoint: a kernel module is for the runtime, which runs only forwards'
    : undefined;
}

/** The files by name: `d3q27.ts`, `d3q27.cascade.wgsl`, `d3q27.departures.c` and so on. */
export async function emit(
  source: Scheme | Blueprint,
  target: Target,
  options: Partial<Request> = {},
): Promise<Map<string, Content>> {
  const { form = 'fast', departures = false, stream } = options;
  const [blueprint, request] = [asBlueprint(source), { ...options, form, departures }];
  const objection = objectionTo(target, request);
  if (objection) throw new InputError(objection);
  blueprint.checkForm(form);
  const { files, step }: Emitter = EMITTERS[target];
  const hasStep = stream && typeof step !== 'string' && isWanted('step', blueprint, request);
  const contents = await files(blueprint, request, hasStep ? step(stepOf(blueprint, { ...request, stream })) : '');
  const stem = `${slugOf(blueprint)}${form === 'fast' ? '' : '.cascade'}${departures ? '.departures' : ''}`;
  return new Map(Object.entries(contents).map(([ending, content]) => [`${stem}.${ending}`, content]));
}
