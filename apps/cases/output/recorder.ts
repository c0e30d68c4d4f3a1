/** Writes the outputs of a run when they fall due. Every rank takes part, and rank 0 touches the files. */
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../common/errors.ts';
import { writeWhole } from '../../../common/files.ts';
import { scalarsOf } from '../../../common/species.ts';
import { AXES, columnsOf, componentsOf } from '../file/quantities.ts';
import { checkpointChunks } from './checkpoint.ts';
import { csvChunks, csvText } from './csv.ts';
import type { FluidBody } from './fluids.ts';
import { History } from './history.ts';
import type { Identity } from './identity.ts';
import { framePath, isSeries, type Output, pvdPath } from './plan.ts';
import type { Sampler } from './sampler.ts';
import type { SolidForce } from './solid-force.ts';
import { pvdText, vtiChunks } from './vtk.ts';

export interface Subject {
  readonly sampler: Sampler;
  readonly identity: Identity;
  /** The pressure level, as a density on the lattice. */
  readonly level: number;
  readonly hasSolids: boolean;
  readonly hasCoefficients: boolean;
  /** Whether a surface moves. */
  readonly hasTorques: boolean;
  forces(): Promise<readonly SolidForce[]>;
  fluids(): Promise<readonly FluidBody[]>;
}

type Of<Kind> = Extract<Output, { kind: Kind }>;

type Rows = readonly (readonly (string | number)[])[];

export function isHistory(output: Output): output is Of<'probes' | 'forces'> {
  return output.kind === 'probes' || output.kind === 'forces';
}

/** The steps of the frames that a .pvd file of ours lists. */
function framesUpTo(path: string, last: number): number[] {
  if (!existsSync(path)) return [];
  const frames = readFileSync(path, 'utf8').matchAll(/_(\d+)(?:\.[^."]*)?"\/>/g);
  return Array.from(frames, ([, step]) => Number(step)).filter((step) => step <= last);
}

export class Recorder {
  private readonly outputs: readonly Output[];
  private readonly subject: Subject;
  private readonly sampler: Sampler;
  private readonly histories = new Map<Output, History>();
  private readonly writtenAt = new Map<Output, number>();
  private frames: number[] = [];

  constructor(outputs: readonly Output[], subject: Subject) {
    this.outputs = outputs;
    this.subject = subject;
    this.sampler = subject.sampler;
  }

  /** Writes the first frames, or picks up the histories and the series where a checkpoint left them. */
  async start(): Promise<void> {
    const { step } = this.sampler.simulation;
    for (const output of this.outputs) if (output.kind === 'probes') await this.checkProbes(output);
    for (const output of this.outputs) {
      const columns = this.historyColumns(output);
      if (columns && (step > 0 || output.kind === 'forces')) this.writtenAt.set(output, step);
      if (!this.sampler.writes) continue;
      if (output.kind === 'vti' && isSeries(output)) this.frames = framesUpTo(pvdPath(output.path), step);
      if (!columns) continue;
      const history = new History(output.path);
      await history.open(['step', 'time', ...columns], step);
      this.histories.set(output, history);
    }
    if (step === 0) await this.write(({ kind, every }) => kind !== 'checkpoint' && every !== undefined);
  }

  /** Takes steps, and the rows of histories that fall due in them. All is asked for at once, to gather on the device. */
  async advance(steps: number): Promise<void> {
    const { simulation } = this.sampler;
    const histories = this.outputs
      .filter(isHistory)
      .flatMap((output) => (output.every ? { output, every: output.every } : []));
    const calls: { step: number; output?: Output; rows: Promise<Rows> }[] = [];
    this.sampler.release();
    for (let { step } = simulation, end = step + steps; step < end; ) {
      const stride = Math.min(end - step, ...histories.map(({ every }) => every - (step % every)));
      step += stride;
      calls.push({ step, rows: simulation.advance(stride).then(() => []) });
      for (const { output, every } of histories)
        if (step % every === 0) calls.push({ step, output, rows: this.rowsOf(output) });
    }
    await Promise.allSettled(calls.map(({ rows }) => rows));
    // In order, so that a run which diverges has every row up to there.
    for (const { step, output, rows } of calls) {
      if (!output) await rows;
      else this.addRows(output, step, await rows);
    }
  }

  /** Has the sampler hold what the last outputs need, so that the totals can share it. */
  holdForEnd(): Promise<void> {
    return this.holdFor(this.pending(() => true));
  }

  writeDue(): Promise<void> {
    return this.write(({ every }) => every !== undefined && this.sampler.simulation.step % every === 0);
  }

  writeCheckpoint(): Promise<void> {
    return this.write(({ kind }) => kind === 'checkpoint');
  }

  /** A run that was interrupted has no end result, and leaves only its checkpoint and its histories. */
  async finish(interrupted: boolean): Promise<void> {
    if (!interrupted) await this.write(() => true);
    for (const history of this.histories.values()) await history.close();
  }

  private pending(due: (output: Output) => boolean): Output[] {
    return this.outputs.filter((output) => due(output) && this.writtenAt.get(output) !== this.sampler.simulation.step);
  }

  private async holdFor(outputs: readonly Output[]): Promise<void> {
    const whole = outputs.filter((output) => output.kind === 'csv' || output.kind === 'vti');
    if (whole.length > 0) await this.sampler.hold(whole.flatMap(({ quantities }) => quantities));
  }

  private async write(due: (output: Output) => boolean): Promise<void> {
    const { step } = this.sampler.simulation;
    const outputs = this.pending(due);
    await this.holdFor(outputs);
    for (const output of outputs) {
      await this.writeOne(output, isSeries(output) ? framePath(output.path, step) : output.path);
      this.writtenAt.set(output, step);
    }
  }

  private async writeOne(output: Output, path: string): Promise<void> {
    const { sampler, subject } = this;
    switch (output.kind) {
      case 'csv':
        return this.save(path, csvChunks(sampler, output.quantities));
      case 'vti':
        await this.save(path, vtiChunks(sampler, output.quantities, subject.hasSolids));
        return isSeries(output) && sampler.writes ? this.listFrame(output) : undefined;
      case 'png':
        return this.save(path, (await import('./png.ts')).pngChunks(sampler, output.picture));
      case 'probes':
      case 'forces':
        return this.addRows(output, sampler.simulation.step, await this.rowsOf(output));
      case 'fluids': {
        const rows = (await subject.fluids()).map(({ volume, centre, velocity }, i) => [
          i + 1,
          volume,
          ...centre,
          ...velocity,
        ]);
        return this.addRows(output, sampler.simulation.step, rows);
      }
      case 'checkpoint':
        for (const history of this.histories.values()) await history.publish();
        return this.save(path, checkpointChunks(sampler.simulation, subject.identity, subject.level));
    }
  }

  private async save(path: string, chunks: AsyncGenerator<string | Uint8Array>): Promise<void> {
    if (this.sampler.writes) return writeWhole(path, chunks);
    // Making a chunk is what sends this rank's share of it.
    while (!(await chunks.next()).done);
  }

  private listFrame({ path }: Output): Promise<void> {
    const { simulation, timeAt } = this.sampler;
    if (this.frames.at(-1) !== simulation.step) this.frames.push(simulation.step);
    const entries = this.frames.map((step) => ({ time: timeAt(step), file: basename(framePath(path, step)) }));
    return writeWhole(pvdPath(path), pvdText(entries));
  }

  private historyColumns(output: Output): string[] | undefined {
    const { dimensions } = this.sampler;
    const axes = AXES.slice(0, dimensions);
    if (output.kind === 'probes') return ['probe', ...axes, ...columnsOf(output.quantities, dimensions)];
    if (output.kind === 'fluids') return ['fluid', 'volume', ...axes, ...columnsOf(['velocity'], dimensions)];
    if (output.kind !== 'forces') return undefined;
    const symbols = this.subject.hasCoefficients ? ['f', 'c'] : ['f'];
    const torques = this.subject.hasTorques ? componentsOf('vorticity', dimensions).map((axis) => `t${axis}`) : [];
    const fluxes = scalarsOf(this.sampler.simulation.kernel).map(({ scalar }) => `flux_${scalar}`);
    return ['solid', ...symbols.flatMap((symbol) => axes.map((axis) => symbol + axis)), ...torques, ...fluxes];
  }

  private rowsOf(output: Of<'probes' | 'forces'>): Promise<Rows> {
    return output.kind === 'probes' ? this.probeRows(output) : this.forceRows();
  }

  private addRows(output: Output, step: number, rows: Rows): void {
    this.writtenAt.set(output, step);
    this.histories.get(output)?.add(rows.map((row) => [step, this.sampler.timeAt(step), ...row]));
  }

  private async forceRows(): Promise<(string | number)[][]> {
    const forces = await this.subject.forces();
    return forces.map(({ name, force, coefficients = [], torque, fluxes = {} }) => [
      csvText(name),
      ...force,
      ...coefficients,
      ...(this.subject.hasTorques ? [torque].flat() : []),
      ...Object.values(fluxes),
    ]);
  }

  private async probeRows({ points, quantities }: Of<'probes'>): Promise<number[][]> {
    const values = await this.sampler.points(points, quantities);
    return points.map((point, index) => [index, ...point.map(this.sampler.lengthOf), ...values[index]]);
  }

  private async checkProbes(output: Of<'probes'>): Promise<void> {
    const buried = (await this.probeRows(output)).findIndex((row) => row.some(Number.isNaN));
    if (buried >= 0 && this.sampler.writes) {
      throw new InputError(`${output.field}.points[${buried}]: lies inside a solid; move it into the fluid`);
    }
  }
}
