/** The headings under which the fast form is printed. */
export const STAGES = {
  raw: 'Raw moments, one axis at a time',
  conserved: 'Density and velocity',
  central: 'Shift to central moments',
  relax: 'Relax',
  back: 'Shift back',
  populations: 'Populations',
} as const;
