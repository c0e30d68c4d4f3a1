# A scalar in three dimensions. With cs2 = 1/3 nothing would be left at rest.
name: d3q7
conserves: mass
velocities: [[0, 0, 0], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]
cs2: 1/4
