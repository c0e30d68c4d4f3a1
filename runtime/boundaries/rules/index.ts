/** Rules for the populations that come in through a face of the box: walls, inlets, free slip and outlets. */
import { groupBy } from '../../../common/collections.ts';
import type { Vector } from '../../grid/box.ts';
import { isVarying } from '../../grid/values.ts';
import type { Operation, Part, Rule } from '../rule.ts';
import { type Sum, scaled, sum } from '../terms.ts';
import type { Crossing } from './crossing.ts';
import { type Draft, flowRule, HERE, Link, type Piece, type Setting } from './link.ts';
import { ScalarLink } from './scalars.ts';

/** A constant joins an operation that has the same factors, or else gets one whose source has no weight. */
function operationsOf(terms: Sum): Operation[] {
  const operations = terms.flatMap(({ source, factor, at, by }) =>
    source === undefined ? [] : { source, weight: factor, constant: -0, at, by },
  );
  for (const { source, factor, at, by } of terms) {
    if (source !== undefined) continue;
    const host = operations.find((other) => other.at === at && other.by === by);
    if (host) host.constant = factor;
    else operations.push({ source: 0, weight: 0, constant: factor, at, by });
  }
  return operations;
}

/** One for each cell. */
function gathered(pieces: readonly Piece[]): Part[] {
  return [...groupBy(pieces, ([[x, y, z]]) => x + 1024 * (y + 1024 * z)).values()]
    .map((own) => ({ offset: own[0][0], operations: operationsOf(sum(...own.map(([, terms]) => terms))) }))
    .filter(({ operations }) => operations.length > 0);
}

function finished({ sent, gained }: Draft, { faces }: Crossing, isShared: boolean): Rule {
  const tallies = faces.flatMap((face) => {
    const own = gained.filter(([among]) => among.includes(face));
    const parts = gathered(own.map(([among, offset, terms]) => [offset, scaled(1 / among.length, terms)]));
    return parts.map((part) => ({ ...part, face: face.index }));
  });
  return { parts: gathered(sent), tallies, isShared };
}

export class FaceRules {
  private readonly setting: Setting;
  private readonly isHidden: (cell: Vector, offset: Vector) => boolean;
  /** Those where no solid hides the mirror image, and those where one does. */
  private readonly shared = [new Map<Crossing, Rule>(), new Map<Crossing, Rule>()];

  /** `isHidden` says whether a solid comes between a cell and the one at an offset from it. */
  constructor(setting: Setting, isHidden: FaceRules['isHidden']) {
    this.setting = setting;
    this.isHidden = isHidden;
  }

  rule(cell: Vector, direction: number): Rule {
    const { crossings, directions } = this.setting;
    const crossing = crossings.of(cell, direction);
    const { scalar, follows } = directions.species[direction];
    const isHidden = follows === true && this.isHidden(cell, crossing.mirrored.offset);
    const shared = this.shared[Number(isHidden)];
    const known = shared.get(crossing);
    if (known) return known;
    const link = new Link(this.setting, cell, crossing);
    const own = scalar === undefined ? undefined : new ScalarLink(link);
    const draft = !own ? flowRule(link) : follows ? own.following(!isHidden) : own.alone();
    const given = crossing.faces.flatMap(({ velocity, conditions }) => [
      velocity,
      ...(own ? conditions : []).flatMap((condition) => Object.values(condition ?? {})),
    ]);
    const isShared = given.every((quantity) => !isVarying(quantity) || quantity.varies === 'time');
    const rule = finished(draft, crossing, isShared);
    if (isShared) shared.set(crossing, rule);
    return rule;
  }

  /** Where a slip face or an outlet would take the population from. */
  sourceOf(cell: Vector, direction: number): Vector {
    const { isClosed, ghost } = this.setting.crossings.of(cell, direction);
    return isClosed ? HERE : ghost.offset;
  }
}
