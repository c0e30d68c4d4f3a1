/** The quantities that can be written, and the names of their components as columns. */

export const EXTRA_QUANTITIES = ['pressure', 'vorticity', 'stress'] as const;
export const FLOW_QUANTITIES = ['density', 'velocity', ...EXTRA_QUANTITIES] as const;
export type FlowQuantity = (typeof FLOW_QUANTITIES)[number];

/** One of those, or the name of a scalar. */
export type Quantity = string;

export function isOfFlow(quantity: Quantity): quantity is FlowQuantity {
  return FLOW_QUANTITIES.includes(quantity as FlowQuantity);
}

/** A component is named by its axes. These are all that three dimensions have, in VTK's order. */
const COMPONENTS: Readonly<Record<FlowQuantity, readonly string[]>> = {
  density: [''],
  velocity: ['x', 'y', 'z'],
  pressure: [''],
  vorticity: ['x', 'y', 'z'],
  stress: ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'],
};

const SYMBOLS: Readonly<Record<FlowQuantity, string>> = {
  density: 'rho',
  velocity: 'u',
  pressure: 'p',
  vorticity: 'w',
  stress: 's',
};

export const AXES: readonly string[] = ['x', 'y', 'z'];

/** The components that a flow has. In a plane, vorticity points out of it. */
export function componentsOf(quantity: Quantity, dimensions: number): readonly string[] {
  if (!isOfFlow(quantity)) return [''];
  if (quantity === 'vorticity' && dimensions < 3) return ['z'];
  return COMPONENTS[quantity].filter((component) => [...component].every((axis) => AXES.indexOf(axis) < dimensions));
}

export function columnsOf(quantities: readonly Quantity[], dimensions: number): string[] {
  return quantities.flatMap((quantity) =>
    componentsOf(quantity, dimensions).map((axes) => (isOfFlow(quantity) ? SYMBOLS[quantity] : quantity) + axes),
  );
}
