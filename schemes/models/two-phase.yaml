# Two fluids that do not mix, by the conservative Allen-Cahn equation and a flow whose populations carry the velocity
# (Fakhari, Mitchell, Leonardi and Bolster, 2017), in central moments (Gruszczynski and others, 2020).
# phi is 1 in the first fluid, which has the density 1 and the viscosity nu0, and 0 in the second.
parameters:
  rho2: {default: 0.001, unit: kg/m^3}
  nu2: {default: 0.1, unit: m^2/s}
  sigma: {default: 0.001, unit: N/m}
  angle: 90      # at a wall, in degrees through the first fluid
  width: 5       # of the interface, in cells
  mobility: 0.05
  harmonic: 0    # with 0 the dynamic viscosity is linear in phi, and with 1 its inverse is

attractor: maxwellian
forcing: maxwellian

let:
  # The mixture. phi may stray a little past 0 and 1.
  first: min(max(phi, 0), 1)
  mixed: rho2 + (1 - rho2)*first
  mu2: rho2*nu2
  second: (1 - first)*(nu0/mu2)^harmonic
  mass: mixed*(first + second)
  relaxation: mass/((first*nu0 + second*mu2)/cs2 + mass/2)

  slope: sqrt(dx(phi)^2 + dy(phi)^2 + dz(phi)^2 + 1e-24)
  potential: 48*sigma/width*phi*(phi - 1)*(phi - 1/2) - 3/2*sigma*width*laplacian(phi)

  # The gradient of the density, over the density, is `steep` times that of phi. Central differences overstate it in the
  # exponential tail. The root undoes that; without it a uniform pressure doubles in the lighter fluid.
  plain: (1 - rho2)/mixed
  steep: 2*plain/(1 + sqrt(1 + (plain*slope)^2))

  # The viscous stress over the density is (relaxation/2 - 1) times these, less their mean on the diagonal.
  nxx: m_xx - m_x^2
  nyy: m_yy - m_y^2
  nzz: m_zz - m_z^2
  nxy: m_xy - m_x*m_y
  nxz: m_xz - m_x*m_z
  nyz: m_yz - m_y*m_z
  viscous: (relaxation/2 - 1)*steep
  normal: potential/mixed - cs2*(rho - 1)*steep - viscous*(nxx + nyy + nzz)/dimensions

  # Times the gradient of phi, this is the flux that holds the interface at its profile against diffusion.
  sharpen: 4*cs2/width*phi*(1 - phi)/slope

  # On the lattice the middle of that profile is less steep than 4/width, as a link carries the mean flux of its two ends.
  wetting: exp(4/width*(1 - 2/(3*width^2))*cos(angle*3.141592653589793/180))

density: mixed
rates: {shear: relaxation}

# Surface tension, and what the pressure and the viscous stress do where the density changes.
force:
  - normal*dx(phi) + viscous*(nxx*dx(phi) + nxy*dy(phi) + nxz*dz(phi))
  - normal*dy(phi) + viscous*(nxy*dx(phi) + nyy*dy(phi) + nyz*dz(phi))
  - normal*dz(phi) + viscous*(nxz*dx(phi) + nyz*dy(phi) + nzz*dz(phi))

scalars:
  phi:
    rates: {diffusion: 1/(mobility/cs2 + 1/2)}
    # The flux enters as a force enters a Maxwellian. Its higher orders cut the spurious currents to a third.
    sources:
      x: sharpen*dx(phi)
      y: sharpen*dy(phi)
      z: sharpen*dz(phi)
      x*y^2 + x*z^2: (dimensions - 1)*cs2*sharpen*dx(phi)
      x^2*y + y*z^2: (dimensions - 1)*cs2*sharpen*dy(phi)
      x^2*z + y^2*z: (dimensions - 1)*cs2*sharpen*dz(phi)
      x*y^2*z^2: cs2^2*sharpen*dx(phi)
      x^2*y*z^2: cs2^2*sharpen*dy(phi)
      x^2*y^2*z: cs2^2*sharpen*dz(phi)

# The profile of a flat interface that meets the wall at the angle, one cell further in. It is 0 and 1 where phi is.
walls:
  phi: phi + first*(1 - first)*(wetting - 1)/(1 + first*(wetting - 1))

state: {phi: 1}
