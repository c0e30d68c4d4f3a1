/** `momentforge`: the derivation and the runtime together, for Node. */
export * from './derive/index.ts';
export * from './runtime/index.ts';
