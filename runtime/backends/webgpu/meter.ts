/**
 * Reads values off the populations of some boxes, on the device. It is the twin of simulation/measure.ts. Where it needs
 * a collision it borrows `collide` from the kernel's shader.
 */
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { derivativeCount, isDriven } from '../../../common/parts.ts';
import { settingCount } from '../../../common/rates.ts';
import { driveWidth, flowVelocities, isScalar, speciesOf, stressAxes } from '../../../common/species.ts';
import { type Box, roundUp, sizeOf, stridesOf, type Vector, volumeOf } from '../../grid/box.ts';
import { toStorage } from '../../grid/domain.ts';
import type { Later, NextStep, Part, Reading } from '../backend.ts';
import { entry, type Stretch } from './device.ts';
import type { Shared, Slab } from './slab.ts';

/** Where the values go: side by side into a buffer, or into the channels of a texture. */
export type Sink = GPUBuffer | Stretch | GPUTexture;

/** A box in one slab, and where in the sink the values of its first cell go, and of its neighbours. */
export interface Placed extends Part {
  readonly first: number;
  readonly strides: Vector;
}

interface Shape {
  /** Expressions in `f`, `total0` …, `u`, `stress0` …, `output0` …, `drive`, `cell` and `solid`. */
  readonly values: readonly string[];
  readonly components: readonly number[];
  /** Whether the rates are those of that variant, if there is a collision. */
  readonly shearOnly?: boolean;
  readonly texture?: GPUStorageTextureBindingLayout;
}

const HEAD_WORDS = 10;
const PART_WORDS = 12;

function sumOf(array: string, factors: Vector, first: number = 0): string {
  return `(${factors.flatMap((factor, i) => (factor ? `${factor} * ${array}[${first + i}]` : [])).join(' + ') || '0.0'})`;
}

function momentsOf({ kernel }: Shared, collides: boolean): string {
  const [speeds, width, dimensions] = [
    flowVelocities(kernel),
    driveWidth(kernel) + derivativeCount(kernel),
    kernel.velocities[0].length,
  ];
  const vector = (of: (axis: number) => string): string =>
    `vec3f(${range(3).map((axis) => (axis < dimensions ? of(axis) : 0))})`;
  const momentum = (array: string): string =>
    vector((axis) =>
      sumOf(
        array,
        speeds.map((e) => e[axis]),
      ),
    );
  const speed = `(${momentum('f')} + force / 2) / ${kernel.incompressible ? 1 : '(1 + total0)'}`;
  // The weights' share is added apart, as rounding would lose the departures beside it.
  const moments = stressAxes(dimensions).map(([a, b]) => {
    const factors = speeds.map((e) => e[a] * e[b]);
    const atRest = factors.reduce((sum, factor, i) => sum + factor * kernel.weights[i], a === b ? -kernel.cs2 : 0);
    return `(${sumOf('f', factors)} + ${sumOf('g', factors)}) / 2 - u[${a}] * j[${b}] - u[${b}] * j[${a}] + rho * u[${a}] * u[${b}] + ${Math.abs(atRest) < 1e-12 ? 0 : atRest}`;
  });
  const trace = range(dimensions).map((axis) => `moment${axis}`);
  const given = `request.rates, ${width > dimensions ? 'drive' : 'force'}`;
  const outputs = collides ? (kernel.outputs ?? []) : [];
  return `${speciesOf(kernel)
    .map(
      ({ first, count, follows }, i) =>
        `let total${i} = ${sumOf('f', Array(count).fill(1), first)}${follows ? ' / (1 + total0)' : ''};`,
    )
    .join('\n')}
let force = ${vector((axis) => `drive[${axis}]`)};
var g = f;
${outputs.length > 0 ? `let outputs = outputs_of(&g, ${given});` : ''}
${outputs.map((_, i) => `let output${i} = select(outputs[${i}], 0.0, solid);`).join('\n')}
${collides ? `let used = collide(&g, ${given}).xyz;` : 'let used = force;'}
let u = select(${isScalar(kernel) ? 'force' : kernel.ownForce ? 'used' : speed}, vec3f(), solid);
let j = (${momentum('f')} + ${momentum('g')}) / 2;
let rho = 1 + total0;
${moments.map((moment, i) => `let moment${i} = ${moment};`).join('\n')}
${moments.map((_, i) => `let stress${i} = select(${i < dimensions ? `(${trace.join(' + ')}) / ${dimensions}` : 0} - moment${i}, 0.0, solid);`).join('\n')}`;
}

function meterShader(shared: Shared, { values, components, shearOnly, texture }: Shape): string {
  const { kernel, stencil, domain, forceSlots } = shared;
  const { q, slots, reach, velocities, opposite } = stencil;
  const [forced, drives] = [isDriven(kernel), driveWidth(kernel)];
  const collision = shearOnly === undefined ? '' : kernel.wgsl({ shearOnly, forced }).split(/^const Q\b/m)[0];
  const loads = range(q).map((i) => {
    const [x, j, k] = velocities[i].map((step, axis) => `ring${step + reach}[${axis}]`);
    return `f[${i}] = populations[((${k} * ${slots} + select(${i}u, ${opposite[i]}u, request.odd == 1)) * size.y + ${j}) * size.x + ${x}];`;
  });
  const isFlat = texture?.viewDimension === '2d';
  const place = `(cell + request.origin).${range(isFlat ? 2 : 3)
    .map((axis) => 'xyz'[domain.axes.indexOf(axis)])
    .join('')}`;
  return /* wgsl */ `${collision}
struct Part { corner: vec3u, start: u32, size: vec3u, first: u32, strides: vec3u }
struct Request {
  size: vec3u, odd: u32, origin: vec3u, cells: u32, count: u32, by_cell: u32,
  rates: array<f32, ${settingCount(kernel)}>, factors: array<f32, ${forceSlots}>, parts: array<Part>,
}
@group(0) @binding(0) var<storage, read> request: Request;
@group(0) @binding(1) var<storage, read> populations: array<f32>;
@group(0) @binding(2) var<storage, read> forces: array<f32>;
@group(0) @binding(3) var<storage, read> solids: array<u32>;
@group(0) @binding(4) var${texture ? ` sink: texture_storage_${texture.viewDimension}<${texture.format}, write>` : '<storage, read_write> sink: array<i32>'};
${kernel.neighbours ? '@group(0) @binding(5) var<storage, read> derivatives: array<f32>;' : ''}
${entry('main')}
if (n >= request.cells) { return; }
var low = 0u;
for (var high = request.count; high - low > 1;) {
  let middle = (low + high) / 2;
  if (request.parts[middle].start <= n) { low = middle; } else { high = middle; }
}
let part = request.parts[low];
let size = request.size;
let within = vec3(n - part.start) / vec3(1, part.size.x, part.size.x * part.size.y) % part.size;
let cell = part.corner + within;
let index = (cell.z * size.y + cell.y) * size.x + cell.x;
let solid = ((solids[index / 32] >> (index % 32)) & 1) == 1;
${range(2 * reach + 1)
  .map((i) => `let ring${i} = (cell + size * ${reach} + request.odd * ${reach} - request.odd * ${i}) % size;`)
  .join('\n')}
var f: array<f32, ${q}>;
if (!solid) {
${loads.join('\n')}
}
var terms = request.factors;
if (request.by_cell == 1) {
${components.map((_, i) => `terms[${i}] *= forces[index + (cell.z * ${forceSlots - 1} + ${i}) * size.x * size.y];`).join('\n')}
}
var drive: array<f32, ${drives + derivativeCount(kernel)}>;
${range(derivativeCount(kernel))
  .map((i) => `drive[${drives + i}] = derivatives[index + ${i} * size.x * size.y * size.z];`)
  .join('\n')}
${components.map((component, i) => `drive[${component}] += terms[${i}];`).join('\n')}
${momentsOf(shared, collision !== '')}
let at = part.first + dot(within, part.strides);
${texture ? `textureStore(sink, ${place}, vec4f(${range(4).map((i) => values[i] ?? 0)}));` : values.map((value, i) => `sink[at + ${i}] = bitcast<i32>(${value});`).join('\n')}
}`;
}

/** The boxes one after another, each with x running fastest. */
export function inSequence(parts: readonly Part[], width: number, start: number): Placed[] {
  let next = start;
  return parts.map((part) => {
    const first = next;
    next += width * volumeOf(part.box);
    return { ...part, first, strides: stridesOf(part.box).map((stride) => stride * width) };
  });
}

export class Meter {
  private readonly shared: Shared;
  private readonly slabs: readonly Slab[];
  private readonly compile = memo((key: string) => {
    const [shape, { device, kernel }] = [JSON.parse(key) as Shape, this.shared];
    const layout = device.layout([
      ...Array(4).fill('read-only-storage'),
      shape.texture ?? 'storage',
      ...(kernel.neighbours ? ['read-only-storage'] : []),
    ]);
    return [layout, device.pipelines(layout, meterShader(this.shared, shape), 'main')[0]] as const;
  });

  constructor(shared: Shared, slabs: readonly Slab[]) {
    this.shared = shared;
    this.slabs = slabs;
  }

  read(parts: readonly Part[], reading: Reading, next: NextStep): Later<Float32Array> {
    const { kernel, queue } = this.shared;
    const dimensions = kernel.velocities[0].length;
    const [density, ...scalars] = speciesOf(kernel).map((_, i) => `total${i}`);
    const stress = reading === 'stress' ? stressAxes(dimensions).map((_, i) => `stress${i}`) : [];
    const outputs = (kernel.outputs ?? []).map((_, i) => `output${i}`);
    const fields = [density, ...range(dimensions).map((axis) => `u[${axis}]`), ...scalars, ...outputs, ...stress];
    const values = {
      populations: kernel.velocities.map((_, i) => `f[${i}]`),
      derivatives: range(derivativeCount(kernel)).map((i) => `drive[${driveWidth(kernel) + i}]`),
      fields,
      stress: fields,
    }[reading];
    const cells = parts.reduce((sum, { box }) => sum + volumeOf(box), 0);
    return queue.result(4 * values.length * cells, ({ buffer, offset }) =>
      this.write(inSequence(parts, values.length, offset / 4), values, next, buffer),
    );
  }

  write(parts: readonly Placed[], values: readonly string[], next: NextStep, sink: Sink): void {
    const { kernel, device, queue } = this.shared;
    const collides = values.some(
      (value) => /^(stress|output)/.test(value) || (kernel.ownForce && value.startsWith('u')),
    );
    const isTexture = 'createView' in sink;
    const shape: Shape = {
      values,
      components: next.products ?? range(driveWidth(kernel)),
      shearOnly: collides ? next.shearOnly : undefined,
      texture: isTexture ? { format: sink.format, viewDimension: sink.dimension } : undefined,
    };
    const [layout, pipeline] = this.compile(JSON.stringify(shape));
    for (const slab of this.slabs) {
      const own = parts.filter(({ block }) => block === slab.index);
      if (own.length === 0) continue;
      const [request, count] = this.describe(slab, own, next);
      const { populations, forces } = slab.stores;
      const target = isTexture ? sink.createView({ mipLevelCount: 1 }) : sink;
      const derivatives = slab.neighbourhood ? [slab.neighbourhood.values] : [];
      const group = device.bind(layout, [
        queue.upload(request),
        populations,
        forces,
        slab.solid,
        target,
        ...derivatives,
      ]);
      queue.run(pipeline, { group, count });
    }
  }

  /** The shader's struct `Request`, and its number of cells. */
  private describe(slab: Slab, parts: readonly Placed[], next: NextStep): [Uint32Array<ArrayBuffer>, number] {
    const { kernel, forceSlots, domain } = this.shared;
    const { axes, blocks } = domain;
    const { parity, rates, forces, products } = next;
    const block: Box = blocks[slab.index];
    const factorsAt = HEAD_WORDS + settingCount(kernel);
    const partsAt = roundUp(factorsAt + forceSlots, 4);
    const words = new Uint32Array(partsAt + PART_WORDS * parts.length);
    let cells = 0;
    for (const [i, { box, first, strides }] of parts.entries()) {
      const corner = toStorage(axes, box.from).map((index, axis) => index - block.from[axis]);
      words.set(
        [...corner, cells, ...toStorage(axes, sizeOf(box)), first, ...toStorage(axes, strides)],
        partsAt + PART_WORDS * i,
      );
      cells += volumeOf(box);
    }
    words.set([...sizeOf(block), parity, ...block.from, cells, parts.length, forces && !products ? 0 : 1]);
    const floats = new Float32Array(words.buffer);
    floats.set(rates, HEAD_WORDS);
    floats.set(forces ?? Array(forceSlots).fill(1), factorsAt);
    return [words, cells];
  }
}
