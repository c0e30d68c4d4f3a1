# No kernel is derived from this. Checkpoints hold the hash of these formulas as the signature of models/smagorinsky.yaml.
parameters: {Cs: 0.1}
let:
  tau0: 1/rate_shear
  stress: sqrt(2*(neq_xx^2 + neq_yy^2 + neq_zz^2 + 2*(neq_xy^2 + neq_xz^2 + neq_yz^2)))/inertia
rates:
  shear: 2/(tau0 + sqrt(tau0^2 + 2*Cs^2/cs2^2*stress))
