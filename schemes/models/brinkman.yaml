# The drag of a porous medium (Brinkman, 1949). `porous` is 1 where the medium is, and 0 in open fluid.
parameters:
  permeability: {default: 100, unit: m^2}
inputs: {porous: 1}
let:
  drag: porous*inertia*nu0/permeability
force: [-drag*ux, -drag*uy, -drag*uz]
