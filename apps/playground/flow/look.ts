/** What the page tells its worker about the picture that it wants of a flow. */
import type { Vector } from '../../../runtime/grid/box.ts';

/** What a scene's picture shows. The colours begin to saturate at `centre` ± `scale`. */
export interface Subject {
  /** `vorticity`, `density` or a scalar in a plane, or `vortices` in a volume. */
  readonly quantity: string;
  readonly centre?: number;
  readonly scale: number;
}

/** How a volume is seen: from afar, with z upwards. Angles are in radians. */
export interface Camera {
  readonly yaw: number;
  readonly pitch: number;
  /** The height of a slice, from 0 to 1. Without one, the surface is drawn on which Q is `level` times `scale`². */
  readonly slice?: number;
  readonly level: number;
}

export interface Look {
  /** A pixel for each shade, from the lowest value to the highest. */
  readonly shades: Uint32Array<ArrayBuffer>;
  readonly camera?: Camera;
}

export const SHADES = 511;

/** The side of the picture of a unit cube, which then fits however it is turned. */
export const APERTURE = 1.76;

/** To the right of the picture, to its top, and into it. */
export function axesOf({ yaw, pitch }: Camera): Vector[] {
  const { sin, cos } = Math;
  return [
    [cos(yaw), sin(yaw), 0],
    [-sin(yaw) * sin(pitch), cos(yaw) * sin(pitch), cos(pitch)],
    [-sin(yaw) * cos(pitch), cos(yaw) * cos(pitch), -sin(pitch)],
  ];
}
