/** The state of a flow, as its worker hands it to the page. */
import type { Precision } from '../../../common/kernel.ts';
import type { BackendName } from '../../../runtime/backends/backend.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Camera } from './look.ts';

/** Its lengths are those of the scene, as in `Grid`. */
export interface Frame {
  readonly step: number;
  readonly size: Vector;
  readonly sides: Vector;
  readonly backend: BackendName;
  readonly precision: Precision;
  readonly threads: number;
  readonly viscosity: number;
  /** Why that is not the one that was asked for. */
  readonly remark?: string;
  /** If one was asked for. A bitmap was painted on the device that runs the flow. */
  readonly picture?: ImageData | ImageBitmap;
  readonly camera?: Camera;
  /** It is empty if there is a picture. */
  readonly velocity: Float64Array;
  /** On each solid. */
  readonly forces: readonly Vector[];
  /** How much of the scalar T enters through the floor in a step. */
  readonly heat: number;
  /** Million cell updates a second while stepping, over the last few frames. It is 0 before the first step. */
  readonly mlups: number;
}
