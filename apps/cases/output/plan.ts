/** The outputs of a run and the files that they make, checked before the run so that no long one is wasted. */
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { InputError, within } from '../../../common/errors.ts';
import { clearDrafts, fileError } from '../../../common/files.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Quantity } from '../file/quantities.ts';
import type { Picture } from './png.ts';

export type Output = {
  /** Where the case asks for it, for messages. */
  readonly field: string;
  readonly path: string;
  /** Steps between writes. Every output is also written at the end. */
  readonly every?: number;
} & (
  | { readonly kind: 'csv'; readonly quantities: readonly Quantity[] }
  | { readonly kind: 'vti'; readonly quantities: readonly Quantity[] }
  | { readonly kind: 'png'; readonly picture: Picture }
  | { readonly kind: 'probes'; readonly quantities: readonly Quantity[]; readonly points: readonly Vector[] }
  | { readonly kind: 'forces' }
  | { readonly kind: 'fluids' }
  | { readonly kind: 'checkpoint' }
);

const STEP_DIGITS = 8;
/** File systems allow 255, and a frame's number and a draft's suffix are added. */
const LONGEST_NAME = 220;

function stemOf(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}

export function isSeries({ kind, every }: Output): boolean {
  return every !== undefined && ['csv', 'vti', 'png'].includes(kind);
}

/** `flow.vti` becomes `flow_00000100.vti`. */
export function framePath(path: string, step: number): string {
  return `${stemOf(path)}_${String(step).padStart(STEP_DIGITS, '0')}${extname(path)}`;
}

export function pvdPath(path: string): string {
  return `${stemOf(path)}.pvd`;
}

/** Where the rows of a history gather while a run goes on. */
export function partPath(path: string): string {
  return `${path}.part`;
}

/** The files that stand for an output. A series is known by its first frame. */
function filesOf(output: Output): string[] {
  if (['probes', 'forces', 'fluids'].includes(output.kind)) return [output.path, partPath(output.path)];
  if (!isSeries(output)) return [output.path];
  return [framePath(output.path, 0), ...(output.kind === 'vti' ? [pvdPath(output.path)] : [])];
}

export async function clearDraftsOf(outputs: readonly Output[]): Promise<void> {
  for (const { path } of outputs) {
    const names = [framePath(path, 0), pvdPath(path), partPath(path)].map((file) => basename(file));
    await clearDrafts(
      path,
      (name) =>
        names.includes(name.replace(/_\d{8,}(?=(\.[^.]*)?$)/, `_${'0'.repeat(STEP_DIGITS)}`)) || names.includes(name),
    );
  }
}

/** The same for two names of one file, whether or not it exists yet. */
function canonical(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(canonical(dirname(resolve(path))), basename(path));
}

function checkWritable(path: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(`cannot write ${path}: ${reason}`);
  };
  if (Buffer.byteLength(basename(path)) > LONGEST_NAME) refuse(`its name is longer than ${LONGEST_NAME} bytes`);
  let folder = dirname(resolve(path));
  while (!existsSync(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) refuse(`${folder} is a file, not a folder`);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      refuse(existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Refuses an output that cannot be written, or that would replace one of the `inputs` or another output. */
export function checkOutputs(outputs: readonly Output[], inputs: readonly string[]): void {
  const taken = new Map(inputs.map((path) => [canonical(path), 'an input of this case']));
  for (const output of outputs) {
    for (const path of filesOf(output)) {
      within(output.field, () => checkWritable(path));
      const owner = taken.get(canonical(path));
      if (owner) throw new InputError(`${output.field}: ${path} is ${owner}; choose another name`);
      taken.set(canonical(path), `also written by ${output.field}`);
    }
  }
}
