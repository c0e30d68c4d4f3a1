/** What only a flow on a GPU can do. These are functions and not methods, so that a bundle can leave them out. */
import { InputError } from '../../common/errors.ts';
import { scalarsOf, speciesOf } from '../../common/species.ts';
import { listOf, quote } from '../../common/text.ts';
import type { Gpu } from '../backends/backend.ts';
import { createComparer } from '../backends/webgpu/change.ts';
import { ALIGNMENT, STORAGE } from '../backends/webgpu/device.ts';
import type { GpuStepper } from '../backends/webgpu/stepper.ts';
import { type Box, inThree, product, stridesOf } from '../grid/box.ts';
import { boxWithin } from './inputs.ts';
import { grouped, portionsOf } from './readback.ts';
import type { Simulation } from './simulation.ts';
import type { Solver } from './solver.ts';

const STORAGE_BINDING = 0x8;
const FORMATS: Readonly<Record<string, number>> = { rgba32float: 4, rgba16float: 4, r32float: 1 };

/** Each channel as the meter's shader spells it. */
function channelsOf({ kernel }: Simulation): Record<string, string> {
  const [density, ...scalars] = speciesOf(kernel).map(({ offset = 1 }, i) => `total${i} + ${offset.toExponential()}`);
  const named = scalarsOf(kernel).map(({ scalar }, i) => [scalar, scalars[i]]);
  const outputs = (kernel.outputs ?? []).map((name, i) => [name, `output${i}`]);
  return {
    ux: 'u.x',
    uy: 'u.y',
    uz: 'u.z',
    density,
    solid: 'f32(solid)',
    ...Object.fromEntries([...named, ...outputs]),
  };
}

function checkTarget(target: GPUBuffer | GPUTexture, { size }: Simulation, channels: number): void {
  const need = (holds: unknown, what: string): void => {
    if (!holds) throw new InputError(`copyFields: ${what}`);
  };
  need(typeof target?.usage === 'number', 'the target must be a GPUBuffer or a GPUTexture');
  need(channels > 0, 'it needs at least one channel');
  if ('createView' in target) {
    const { width, height, depthOrArrayLayers: depth, dimension, format } = target;
    const [sides, wanted] = [inThree(size, 1).join(' × '), size.length > 2 ? ['3d'] : ['2d', '3d']];
    need(target.usage & STORAGE_BINDING, 'the texture needs the usage STORAGE_BINDING');
    need(format in FORMATS, `the texture's format must be ${listOf(Object.keys(FORMATS))}, not ${format}`);
    need(channels <= FORMATS[format], `${format} cannot hold ${channels} channels`);
    need(wanted.includes(dimension), `the texture's dimension must be ${listOf(wanted)}`);
    need([width, height, depth].join(' × ') === sides, `the texture's size must be ${sides}`);
  } else {
    const bytes = 4 * channels * product(size);
    need(target.usage & STORAGE, 'the buffer needs the usage STORAGE');
    need(target.size >= bytes, `the buffer needs ${bytes} bytes, not ${target.size}`);
  }
}

/**
 * Writes the fields into a buffer or a texture of `simulation.device`, and reads nothing back. A buffer gets one f32 for
 * each channel, cell after cell with x running fastest. Whatever is submitted after this resolves sees them.
 *
 * A channel is `ux`, `uy`, `uz`, `density`, `solid` (1 or 0), or the name of a scalar or of an output.
 */
export async function copyFields(
  simulation: Simulation,
  target: Gpu<'GPUBuffer'> | Gpu<'GPUTexture'>,
  channels: readonly string[] = ['ux', 'uy', 'uz', 'density'],
): Promise<void> {
  if (!simulation.device)
    throw new InputError(`copyFields: the flow is on the ${simulation.backend} back end, not on webgpu`);
  const known = channelsOf(simulation);
  const values = channels.map((name) => {
    if (Object.hasOwn(known, name)) return known[name];
    throw new InputError(`copyFields: a channel must be ${listOf(Object.keys(known))}, not ${quote(name)}`);
  });
  checkTarget(target, simulation, values.length);
  const whole = boxWithin(simulation.size);
  const strides = stridesOf(whole).map((stride) => stride * values.length);
  const placeOf = (cell: readonly number[]): number =>
    cell.reduce((sum, index, axis) => sum + index * strides[axis], 0);
  await (simulation as Solver).onDevice(async (stepper, moment) => {
    const { meter, shared, domain, device } = stepper as GpuStepper;
    // A buffer may be larger than a binding, so it is bound a window at a time.
    const [axis, windows] = [simulation.size.length - 1, [] as Box[]];
    const layers = Math.max(
      1,
      Math.floor((device.limits.maxStorageBufferBindingSize - ALIGNMENT) / (4 * strides[axis])),
    );
    for (let start = 0; start < whole.to[axis]; start += layers)
      windows.push({
        from: whole.from.with(axis, start),
        to: whole.to.with(axis, Math.min(start + layers, whole.to[axis])),
      });
    shared.device.watch(() => {
      for (const window of windows) {
        const offset = ALIGNMENT * Math.floor((4 * placeOf(window.from)) / ALIGNMENT);
        const sink =
          'createView' in target
            ? target
            : { buffer: target, offset, size: 4 * window.to[axis] * strides[axis] - offset };
        for (const group of grouped(portionsOf(domain, [window]))) {
          const parts = group.map((part) => ({ ...part, strides, first: placeOf(part.box.from) - offset / 4 }));
          meter.write(parts, values, moment, sink);
        }
      }
    });
    shared.queue.submit();
    await shared.device.check();
  });
}

/** For a flow on a GPU. The function gives the sums of squares that `createComparer` describes, over the boxes. */
export function watchChange(simulation: Simulation, boxes: readonly Box[]): () => Promise<number[]> {
  let compare: ReturnType<typeof createComparer> | undefined;
  return async () => {
    const sums: number[] = [];
    await (simulation as Solver).onDevice(async (stepper, moment, defer) => {
      compare ??= createComparer(
        stepper as GpuStepper,
        portionsOf(
          stepper.domain,
          boxes.map((box) => boxWithin(simulation.size, box)),
        ),
      );
      const later = compare(moment);
      defer(async () => void sums.push(...(await later())));
    });
    return sums;
  };
}
