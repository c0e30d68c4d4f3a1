/** Models: pieces of a scheme file that fit any lattice. The built-in ones are ordinary files under schemes/models/. */
import { listAssets, readAsset } from '#assets';
import { parseDocument } from '../../common/document.ts';
import { InputError, within } from '../../common/errors.ts';
import { closest, listOf, quote } from '../../common/text.ts';
import { modelFileSchema } from './language/file.ts';
import type { Piece } from './language/piece.ts';

export interface Model extends Piece {
  /** For the name of the scheme. */
  readonly name: string;
}

/** Those that a scheme's file lists, and those that were added from outside. */
export type Models = Readonly<Record<'listed' | 'added', readonly Model[]>>;

/** `listed` says whether the scheme's own file names it, in which case a path is relative to that file. */
export type ModelReader = (source: string, listed: boolean) => Model;

export function modelNames(): string[] {
  return listAssets('schemes/models').map((file) => file.replace(/\.yaml$/, ''));
}

export function parseModel(text: string, source: string, fallbackName: string): Model {
  const file = within(`model ${source}`, () => parseDocument(text, modelFileSchema));
  return { model: source, name: String(file.name ?? fallbackName), file };
}

export function builtinModel(source: string): Model {
  const [name, names] = [source.toLowerCase(), modelNames()];
  if (names.includes(name))
    return { ...parseModel(readAsset(`schemes/models/${name}.yaml`), name, name), builtin: true };
  const guess = closest(source, names);
  const advice = guess ? `did you mean ${guess}?` : `the built-in ones are ${listOf(names, 'and')}`;
  throw new InputError(`models: ${quote(source)} is neither a file nor a built-in model; ${advice}`);
}

/** Checkpoints hold a signature, which is a hash of formulas. So a model that was rewritten keeps its first ones for that. */
export function formerModel(model: Model): Model {
  const isRewritten = model.builtin && listAssets('schemes/signatures').includes(`${model.name}.yaml`);
  return isRewritten ? parseModel(readAsset(`schemes/signatures/${model.name}.yaml`), model.name, model.name) : model;
}

/** A model that is named twice is applied once. */
export function readModels(listed: readonly string[], added: readonly string[], read: ModelReader): Models {
  const seen = new Set<string>();
  const isNew = ({ file }: Model): boolean => seen.size < seen.add(JSON.stringify(file)).size;
  return {
    listed: listed.map((source) => read(source, true)).filter(isNew),
    added: added.map((source) => read(source, false)).filter(isNew),
  };
}
