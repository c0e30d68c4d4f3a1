/** What a scheme solves, and where it is stable. Nothing here needs Node. */
export { type Analysis, type AnalyzeOptions, analyze, type LongWaves, type TransportReport } from './analyze.ts';
export type { Coefficient, HigherError } from './higher-order.ts';
export type { Vector } from './linearise.ts';
export { inState, namedState, type State, stateOf } from './operating-point.ts';
export { type Edge, stableRegion, VISCOSITIES } from './region.ts';
export { type SpeedLimit, speedLimit } from './speed-limit.ts';
export { type Conditions, isStable, type Search, type Wave, waveAt, worstWave } from './stability.ts';
export { takesVelocity } from './step.ts';
export { type Transport, transportOf } from './transport.ts';
export { type Tuning, tune } from './tune.ts';
export { viscosityOf, withViscosity } from './viscosity.ts';
export type { Mode } from './waves.ts';
