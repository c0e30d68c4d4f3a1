# The lattice of Philippi, Hegele, dos Santos and Surmas (2006), which is isotropic to ninth order.
name: d2q37
velocities: [
  [0, 0],
  [1, 0], [-1, 0], [0, 1], [0, -1],
  [1, 1], [-1, 1], [1, -1], [-1, -1],
  [2, 0], [-2, 0], [0, 2], [0, -2],
  [2, 1], [-2, 1], [2, -1], [-2, -1], [1, 2], [-1, 2], [1, -2], [-1, -2],
  [2, 2], [-2, 2], [2, -2], [-2, -2],
  [3, 0], [-3, 0], [0, 3], [0, -3],
  [3, 1], [-3, 1], [3, -1], [-3, -1], [1, 3], [-1, 3], [1, -3], [-1, -3],
  ]
# The irrational value that gives that isotropy, as `derive` finds it.
cs2: 0.6979533220196831
