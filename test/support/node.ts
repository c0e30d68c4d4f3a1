/** For a Node that derives much: its garbage dies young, and little of its code stays hot for long. */
export const NODE_FLAGS = [
  '--min-semi-space-size=64',
  '--max-semi-space-size=64',
  '--initial-old-space-size=1024',
  '--max-inlined-bytecode-size-cumulative=200',
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=400000'] : []),
];
