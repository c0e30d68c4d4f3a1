/** All the files for some schemes, checked and ready to write. */
import { InputError } from '../../common/errors.ts';
import { listOf, quote } from '../../common/text.ts';
import type { Form } from '../compiler/collision.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { asBlueprint, type Blueprint } from './blueprint/blueprint.ts';
import { type Content, emit, objectionTo, TARGETS, type Target, USUAL_TARGETS } from './files.ts';
import type { StepOptions } from './step/index.ts';
import { STREAMS } from './step/patterns.ts';

export interface GenerateOptions extends StepOptions {
  /** Default: those that the runtime runs, as far as they serve the other options. The module for the runtime comes in the cascade form only if it is named, and no other form is. */
  readonly targets?: readonly Target[];
  /** Default: the fast form alone. */
  readonly forms?: readonly Form[];
  /** Whether the kernels for other codes take departures from rest instead of whole populations. */
  readonly departures?: boolean;
  /** The one function to write, such as `collide_shear`. Default: all. */
  readonly only?: string;
}

function expectAmong(option: string, given: readonly (string | undefined)[], words: readonly string[]): void {
  const stray = given.find((word) => word !== undefined && !words.includes(word));
  if (stray !== undefined) throw new InputError(`${option}: expected ${listOf(words)}, not ${quote(stray)}`);
}

/** The files by name. Each kernel equals its scheme's definition exactly, and each TypeScript module type-checks. */
export async function generate(
  schemes: readonly (Scheme | Blueprint)[],
  { targets, forms = ['fast'], departures = false, only, stream, storage, adjoint }: GenerateOptions = {},
): Promise<Map<string, Content>> {
  expectAmong('targets', targets ?? [], TARGETS);
  expectAmong('stream', [stream], STREAMS);
  expectAmong('storage', [storage], ['f16']);
  const step = { stream, storage, adjoint };
  // Every target is asked before any is derived.
  const objection = (targets ?? (['c'] as const)).map((target) => objectionTo(target, step)).find(Boolean);
  if (objection) throw new InputError(objection);
  if (only !== undefined && targets?.includes('kernel'))
    throw new InputError('only: the runtime needs every function of a kernel module');
  const files = new Map<string, Content>();
  const moduleForm: Form = targets && !forms.includes('fast') ? 'cascade' : 'fast';
  const jobs = forms
    .flatMap((form) =>
      (targets ?? USUAL_TARGETS.filter((usual) => !objectionTo(usual, step))).map((target) => ({ form, target })),
    )
    .filter(({ form, target }) => target !== 'kernel' || (form === moduleForm && only === undefined));
  for (const scheme of schemes.map(asBlueprint)) {
    for (const { form, target } of jobs) {
      for (const [name, content] of await emit(scheme, target, { form, departures, only, ...step })) {
        if (files.has(name))
          throw new InputError(`two schemes would both write ${name}; rename ${quote(scheme.facts.name)}`);
        files.set(name, content);
      }
    }
  }
  // The compiler is slow to load, so other targets do without.
  if ([...files.keys()].some((name) => name.endsWith('.ts'))) (await import('./type-check.ts')).typeCheck(files);
  return files;
}
