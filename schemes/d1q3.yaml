# Three velocities on a line.
name: d1q3
velocities: [
  [0], [1], [-1],
  ]
