/** The shape of a validation study: flows go in, and measurements with their bounds and figures come out. */
import type { Kernel, Precision } from '../../common/kernel.ts';
import type { Overrides } from '../../derive/frontend/language/file.ts';
import type { Scheme } from '../../derive/scheme/scheme.ts';
import type { Flow } from '../../runtime/simulation/flow.ts';
import type { Simulation } from '../../runtime/simulation/simulation.ts';

/** Makes a simulation, hands it to `use`, and disposes of it. A `precision` replaces the user's. */
export type Simulate = <T>(
  kernel: Kernel,
  flow: Flow,
  use: (simulation: Simulation) => Promise<T>,
  precision?: Precision,
) => Promise<T>;

/** What a study runs on: the user's choice of back end, and of options for the schemes. */
export interface Lab {
  /**
   * A built-in scheme, or a file relative to `folder`. `options` hold unless the user has chosen some, but their models
   * are always added.
   */
  scheme(scheme: string, folder?: string, options?: Overrides): Promise<Scheme>;
  /** Likewise, and derived. */
  kernel(scheme: string, folder?: string, options?: Overrides): Promise<Kernel>;
  readonly simulate: Simulate;
}

/** One row of the table. It passes if its value lies within its bounds, and NaN never does. */
export interface Measurement {
  /** Such as "Channel, Re 3.6". */
  readonly flow: string;
  readonly scheme: string;
  /** Such as "velocity error" or "drag coefficient". */
  readonly quantity: string;
  readonly value: number;
  /** The published or exact value, unless the quantity is itself an error. */
  readonly reference?: number;
  readonly bounds: { readonly low?: number; readonly high: number };
  readonly steps: number;
}

export interface Axis {
  readonly title: string;
  readonly log?: boolean;
  readonly domain?: readonly [number, number];
}

/** Series of one `group` share a colour, and points of one `source` share a shape. */
export interface Series {
  readonly group: string;
  /** Such as "D3Q27", "exact" or "Ghia et al.". */
  readonly source: string;
  /** An area is shaded down to y = 0. */
  readonly mark: 'line' | 'points' | 'area';
  readonly points: readonly (readonly [x: number, y: number])[];
}

/** A value on each cell of a plane. */
export interface Panel {
  readonly title: string;
  readonly legend: string;
  readonly cells: readonly (readonly [x: number, y: number, value: number])[];
}

export type Figure = {
  /** The stem of its file, such as "channel-forces". */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly x: Axis;
  readonly y: Axis;
} & ({ readonly series: readonly Series[] } | { readonly panels: readonly Panel[] });

export interface Outcome {
  readonly measurements: readonly Measurement[];
  readonly figures: readonly Figure[];
}

export interface Study {
  /** What `validate NAME` takes, such as "channel". */
  readonly name: string;
  readonly title: string;
  /** A sentence or two of plain text: the flow, the reference and when a run stops. */
  readonly summary: string;
  /** It takes minutes, and so runs only by name or with `--long`. */
  readonly long?: boolean;
  run(lab: Lab): Promise<Outcome>;
}

export function passes({ value, bounds }: Measurement): boolean {
  return value >= (bounds.low ?? Number.NEGATIVE_INFINITY) && value <= bounds.high;
}
