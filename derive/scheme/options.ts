/** The options that have names. Each is a way to fill in the table of moments, attractors, rates and sources. */
import { InputError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';

export const COLLISIONS = ['central', 'raw', 'srt', 'trt', 'cumulant'] as const;
export const ATTRACTORS = ['factorized', 'factorized-printed', 'factorized-full', 'maxwellian'] as const;
/** These move the velocity of the equilibrium, and so serve every collision. */
const SHIFTING = ['exact-difference', 'shift'] as const;
export const FORCINGS = ['dealiased', 'dealiased-printed', 'maxwellian', 'guo', ...SHIFTING, 'none'] as const;

export type Collision = (typeof COLLISIONS)[number];
export type Attractor = (typeof ATTRACTORS)[number];
export type Forcing = (typeof FORCINGS)[number];

export interface Options {
  readonly collision: Collision;
  /** Every collision but `central` relaxes towards the Maxwellian. */
  readonly attractor: Attractor;
  readonly forcing: Forcing;
}

/** What a collision relaxes, and the options that it takes. The first of each list is the default. */
export interface Method {
  /** Whether its moments are central, and not raw. */
  readonly moving?: boolean;
  readonly cumulants?: boolean;
  /** If it relaxes whole populations and not moments: the parts of them that have a rate each. */
  readonly parts?: readonly ('all' | 'even' | 'odd')[];
  readonly attractor: readonly Attractor[];
  readonly forcing: readonly Forcing[];
}

export const OPTIONS: Readonly<Record<Collision, Method>> = {
  central: {
    moving: true,
    attractor: ATTRACTORS,
    forcing: ['dealiased', 'dealiased-printed', 'maxwellian', ...SHIFTING, 'none'],
  },
  raw: { attractor: [], forcing: ['dealiased', 'maxwellian', 'guo', ...SHIFTING, 'none'] },
  srt: { parts: ['all'], attractor: [], forcing: ['guo', ...SHIFTING, 'none'] },
  trt: { parts: ['even', 'odd'], attractor: [], forcing: ['guo', ...SHIFTING, 'none'] },
  cumulant: { moving: true, cumulants: true, attractor: [], forcing: ['dealiased', ...SHIFTING, 'none'] },
};

export function methodOf({ collision }: Pick<Options, 'collision'>): Method {
  return OPTIONS[collision];
}

export function takesForce({ forcing }: Pick<Options, 'forcing'>): boolean {
  return forcing !== 'none';
}

export function shiftsEquilibrium({ forcing }: Partial<Options>): boolean {
  return SHIFTING.some((name) => name === forcing);
}

/** `attractor`, where there is a choice of one. */
export function chosenAttractor(options: Options): Attractor | undefined {
  return methodOf(options).attractor.length > 0 ? options.attractor : undefined;
}

function checkOptions({ collision = 'central', attractor, forcing }: Partial<Options>): void {
  const allowed = OPTIONS[collision];
  if (attractor && allowed.attractor.length === 0) {
    throw new InputError(`attractor: it applies to the central collision only, not to ${collision}; leave it out`);
  }
  if (forcing && !allowed.forcing.includes(forcing)) {
    throw new InputError(
      `forcing: ${forcing} does not apply to the ${collision} collision; use ${listOf(allowed.forcing)}`,
    );
  }
}

type Defaults = Partial<Pick<Options, 'attractor' | 'forcing'>>;

/** A heat flux needs the Maxwellian's higher moments, in the equilibrium and in the force alike. */
export function thermalDefaults(options: Pick<Options, 'collision'>): Defaults {
  const forcings = ['maxwellian', 'guo', 'exact-difference'] as const;
  return { attractor: 'maxwellian', forcing: forcings.find((forcing) => methodOf(options).forcing.includes(forcing)) };
}

/**
 * Overrides win over models, and models over the file. A new collision keeps only those of the file's options that it
 * takes. A model's options are passed over where they mean nothing, and bring no force to a scheme that has none.
 */
export function chooseOptions(
  file: Partial<Options>,
  models: readonly Partial<Options>[] = [],
  overrides: Partial<Options> = {},
  usual: Defaults = {},
): Options {
  const collision = overrides.collision ?? file.collision ?? 'central';
  const method = OPTIONS[collision];
  const kept = <T>(option: T | undefined, choices: readonly T[]): T | undefined =>
    option && overrides.collision && !choices.includes(option) ? undefined : option;
  // Guo's source goes with relaxing populations, so the raw collision takes it only if it is asked to.
  const inherited = method.forcing.filter((forcing) => method.parts || forcing !== 'guo');
  const own = {
    attractor: overrides.attractor ?? kept(file.attractor, method.attractor),
    forcing: overrides.forcing ?? kept(file.forcing, collision === file.collision ? method.forcing : inherited),
  };
  checkOptions({ collision, ...own });
  const [attractor, forcing] = [
    own.attractor ?? usual.attractor ?? method.attractor[0] ?? 'maxwellian',
    own.forcing ?? usual.forcing ?? method.forcing[0],
  ];
  const modelled = <K extends keyof Options>(
    key: K,
    applies: (model: Partial<Options>) => boolean,
  ): Options[K] | undefined =>
    overrides[key] ? undefined : models.findLast((model) => model[key] && applies(model))?.[key];
  return {
    collision,
    attractor: modelled('attractor', () => method.attractor.length > 0) ?? attractor,
    forcing:
      modelled('forcing', (model) => (!method.parts || shiftsEquilibrium(model)) && takesForce({ forcing })) ?? forcing,
  };
}
