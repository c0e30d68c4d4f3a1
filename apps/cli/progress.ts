/** The progress line of a run, on standard error. A terminal sees one line change; a log gets a line now and then. */
import { short } from '../../common/text.ts';
import type { Progress } from '../cases/run/run.ts';

const MILLISECONDS = { first: 1000, terminal: 250, log: 10_000 } as const;

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds < 10 ? seconds.toFixed(1) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function progressText({ step, mlups, secondsLeft, change }: Progress, steps: number): string {
  return [
    `step ${step} of ${steps} (${Math.floor((100 * step) / steps)}%)`,
    `${short(mlups)} MLUPS`,
    `${duration(secondsLeft)} left`,
    ...(change === undefined ? [] : [`change ${short(change, 2)}`]),
  ].join(', ');
}

export function progressLine(steps: number): { show(progress: Progress): void; clear(): void } {
  const { stderr } = process;
  let next = performance.now() + MILLISECONDS.first;
  return {
    show(progress) {
      if (performance.now() < next) return;
      next = performance.now() + (stderr.isTTY ? MILLISECONDS.terminal : MILLISECONDS.log);
      const text = progressText(progress, steps);
      stderr.write(stderr.isTTY ? `\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${text}\n`);
    },
    clear() {
      if (stderr.isTTY) stderr.write('\r\x1b[K');
    },
  };
}
