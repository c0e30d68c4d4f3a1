/** The size of each lattice unit in the units of a case. Multiply by it to leave the lattice, and divide to enter. */

export interface Units {
  readonly length: number;
  readonly time: number;
  readonly density: number;
  readonly velocity: number;
  readonly viscosity: number;
  readonly pressure: number;
  readonly forceDensity: number;
  /** On a solid. In two dimensions it is per unit of depth. */
  readonly force: number;
}

export function unitsOf(length: number, time: number, density: number, dimensions: number): Units {
  const velocity = length / time;
  const pressure = density * velocity ** 2;
  return {
    length,
    time,
    density,
    velocity,
    viscosity: length * velocity,
    pressure,
    forceDensity: pressure / length,
    force: pressure * length ** (dimensions - 1),
  };
}
