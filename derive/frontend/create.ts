/** Makes a scheme from the contents of its file. */
import { validate } from '../../common/document.ts';
import { InputError, within } from '../../common/errors.ts';
import { recent } from '../../common/memo.ts';
import { corrected } from '../analysis/correction.ts';
import { aliasRemarks } from '../scheme/aliases.ts';
import { isStretched } from '../scheme/lattice.ts';
import { isThermal } from '../scheme/moments.ts';
import { chooseOptions, type Options, thermalDefaults } from '../scheme/options.ts';
import type { Formulas, Outline, Scheme } from '../scheme/scheme.ts';
import { setsOf } from '../scheme/system.ts';
import { checkedNames } from './language/declarations.ts';
import {
  type Overrides,
  overridesSchema,
  type ScalarFile,
  type SchemeFile,
  schemeFileSchema,
} from './language/file.ts';
import { readFormulas } from './language/formulas.ts';
import { layersOf, type Piece, type Pieces, piecesOf, placeOf } from './language/piece.ts';
import { checkFormulasOf } from './language/soundness.ts';
import { readState } from './language/state.ts';
import { checkSystem, undefinedAtRest } from './language/system-soundness.ts';
import { builtinModel, formerModel, type Model, type ModelReader, type Models, readModels } from './models.ts';
import { checkOutline, isCarried, outlineOf } from './outline.ts';
import { checkViscosity, withViscosity } from './viscosity.ts';

/** The file's name for it, and then whatever was changed from outside. */
function nameOf(name: string | number, file: Partial<Options>, wanted: Overrides, added: readonly Model[]): string {
  const unchanged = chooseOptions({ collision: file.collision });
  const changes = (['collision', 'attractor', 'forcing'] as const).flatMap((key) =>
    wanted[key] && wanted[key] !== (file[key] ?? unchanged[key])
      ? `${wanted[key]}${key === 'forcing' ? '-forcing' : ''}`
      : [],
  );
  return [name, ...changes, ...added.map((model) => model.name)].join('-');
}

type Part = Pieces & { readonly outline: Outline };

/** A further set takes the lattice of the first, unless it has one of its own. */
function scalarParts(flow: Outline, holder: Piece): Part[] {
  return checkedNames(holder, 'scalars').map((scalar) => {
    const entry: Partial<ScalarFile> = holder.file.scalars?.[scalar] ?? {};
    const own = { model: holder.model, builtin: holder.builtin, scalar, file: entry };
    return within(placeOf(holder, `scalars.${scalar}`), () => {
      const lattice = entry.velocities
        ? { velocities: entry.velocities }
        : { velocities: flow.velocities.map((e) => [...e]), cs2: entry.cs2 ?? flow.cs2.toFraction() };
      if ([lattice.velocities[0]].flat().length !== flow.axes.length)
        throw new InputError(`velocities: they need ${flow.axes.length} components, as those of the first set have`);
      const spacing = flow.spacing.map((length) => length.toFraction());
      const options = chooseOptions({ ...entry, forcing: 'none' }, [], {}, { attractor: 'maxwellian' });
      const { conserves = 'mass' } = entry;
      if (!isCarried(conserves))
        throw new InputError('conserves: a further set has no momentum of its own; leave out x, y and z');
      const outline = outlineOf({ ...entry, ...lattice, spacing, conserves }, options, () => scalar);
      checkOutline(outline, entry.equilibrium !== undefined);
      return { outline, own, listed: [], added: [] };
    });
  });
}

function build(file: SchemeFile, wanted: Overrides, { listed, added }: Models, fallbackName?: string): Scheme {
  const files = [...listed, ...added].map((model) => model.file);
  const { conserves } = files.findLast((model) => model.conserves) ?? file;
  const hasDensity = [file, ...files].some(({ density }) => density !== undefined);
  const { compressible = !hasDensity } = files.findLast((model) => model.compressible !== undefined) ?? file;
  if (hasDensity && (compressible || isCarried(conserves)))
    throw new InputError(
      `density: the populations then carry the velocity, which "${compressible ? 'compressible: true' : 'conserves: mass'}" rules out`,
    );
  const own = { ...file, forcing: file.forcing ?? (isCarried(conserves) ? 'none' : undefined) } as const;
  const drawn = outlineOf(
    { ...file, conserves, compressible },
    chooseOptions(own, files, wanted, isCarried(conserves) ? { attractor: 'maxwellian' } : {}),
    ({ axes, velocities }) =>
      nameOf(file.name ?? fallbackName ?? `d${axes.length}q${velocities.length}`, own, wanted, added),
  );
  const outline = isThermal(drawn) ? { ...drawn, ...chooseOptions(own, files, wanted, thermalDefaults(drawn)) } : drawn;
  checkOutline(
    outline,
    [file, ...files].some(({ equilibrium }) => equilibrium !== undefined),
  );

  const first: Part = { outline, own: { file }, listed, added };
  const further = piecesOf(first).flatMap((piece) => scalarParts(outline, piece));
  const { scheme: written, places } = readFormulas([first, ...further]);
  for (const [set, { scheme }] of setsOf(written).entries()) checkFormulasOf(scheme as Scheme, places[set]);
  const cancels = [file, ...files].some(({ cancels }) => cancels);
  const stated = { ...written, ...readState(written, layersOf(first)) };
  const scheme = withViscosity(cancels || (isStretched(outline) && !outline.carried) ? corrected(stated) : stated);
  if (scheme.definitions.has('stress')) checkFormulasOf(scheme, places[0]);
  checkSystem(scheme, places);
  checkViscosity(scheme, 1);
  const asReleased = (): Formulas =>
    readFormulas([{ ...first, listed: listed.map(formerModel), added: added.map(formerModel) }, ...further]).scheme;
  return {
    ...scheme,
    signed: scheme.laws.length > 0 ? asReleased() : undefined,
    undefinedAtRest: undefinedAtRest(scheme, places),
    remarks: file.moments ? aliasRemarks(outline) : [],
  };
}

/** A scheme is immutable and keeps what is derived from it, so a sweep over cases derives its kernel once. */
const remembered = recent<Scheme>(64);

/** `fallbackName` serves if the file gives none. Without `readModel`, only the built-in models are known. */
export function createScheme(
  contents: unknown,
  overrides: Overrides = {},
  fallbackName?: string,
  readModel: ModelReader = builtinModel,
): Scheme {
  const file = validate(contents, schemeFileSchema);
  const wanted = validate(overrides, overridesSchema);
  const models = readModels(file.models ?? [], wanted.models ?? [], readModel);
  const key = JSON.stringify([
    file,
    file.name ?? fallbackName,
    wanted.collision,
    wanted.attractor,
    wanted.forcing,
    models,
  ]);
  return remembered(key, () => build(file, wanted, models, fallbackName));
}
