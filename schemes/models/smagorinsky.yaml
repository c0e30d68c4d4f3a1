# The eddy viscosity of Smagorinsky (1963), with the cell as the width of the filter.
parameters: {Cs: 0.1}
viscosity: nu0 + Cs^2*strain
