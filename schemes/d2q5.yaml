# A scalar in two dimensions, such as heat or a solute.
name: d2q5
conserves: mass
velocities: [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]
