# yaml-language-server: $schema=../../schemas/scheme.schema.json
# A compressible gas on the lattice of Philippi, Hegele, dos Santos and Surmas (2006). It conserves energy, so each central
# moment relaxes towards the Maxwellian's at the cell's own temperature. The heat flux is of third order, and its rate sets
# the Prandtl number.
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
cs2: 0.6979533220196831
conserves: [1, x, y, x^2 + y^2]
parameters: {Pr: 0.7}
rates:
  order3: 1/((1/omega - 1/2)/Pr + 1/2)
