/** What a launcher has told this process, which is known before MPI starts. */

/** Open MPI, then MPICH and its kin, then Slurm's srun, inside which either of the others may run. */
const VARIABLES = [
  ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE'],
  ['PMI_RANK', 'PMI_SIZE'],
  ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS'],
];

/** Without a launcher, this is the only rank. */
export function launched(): { rank: number; size: number } {
  const told = VARIABLES.map((names) => names.map((name) => Number(process.env[name])));
  const [rank, size] = told.find((pair) => pair.every(Number.isInteger)) ?? [0, 1];
  return { rank, size };
}
