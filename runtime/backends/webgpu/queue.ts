/**
 * Commands on their way to a device, and results on their way back. Commands gather until they are work enough for a
 * submit. Results gather on the device until one of them is asked for, and then all come in one round trip.
 */
import { roundUp } from '../../grid/box.ts';
import type { Later } from '../backend.ts';
import { ALIGNMENT, type Device, MAP_READ, type Stretch, WORKGROUP_SIZE } from './device.ts';

/** The invocations in one submit. A slow GPU takes a fraction of a second over them, and watchdogs allow two. */
export const SUBMIT_WORK = 2 ** 24;

/** Of the buffers through which small things go in and come out. */
const TRAY_BYTES = 2 ** 21;

const BACKLOG_BYTES = 2 ** 24;

/** The bindings and the number of invocations of one dispatch. */
export interface Work {
  readonly group: GPUBindGroup;
  readonly count: number;
}

type Data = Uint32Array<ArrayBuffer> | Float32Array<ArrayBuffer>;

/** The results of one round trip. Each tray is filled up to its `size`. */
interface Shipment {
  readonly trays: { buffer: GPUBuffer; size: number }[];
  size: number;
  bytes?: Promise<ArrayBuffer>;
}

export class Queue {
  private readonly device: Device;
  private readonly inTray: GPUBuffer;
  private readonly outTray: GPUBuffer;
  private readonly uploads = new Uint8Array(TRAY_BYTES);
  /** The bytes of `uploads` that are taken, and those that have been sent. */
  private taken = 0;
  private sent = 0;
  private encoder: GPUCommandEncoder | undefined;
  private pass: GPUComputePassEncoder | undefined;
  private work = 0;
  private written = 0;
  private shipment: Shipment = { trays: [], size: 0 };

  constructor(device: Device) {
    this.device = device;
    [this.inTray, this.outTray] = [device.buffer(TRAY_BYTES), device.buffer(TRAY_BYTES)];
  }

  /** Whether so much is on its way that it is time for a round trip. */
  get isFull(): boolean {
    return this.written + this.shipment.size >= BACKLOG_BYTES;
  }

  /** Something small, for a command that comes before the next upload. */
  upload({ buffer, byteOffset, byteLength: size }: Data): Stretch {
    if (this.taken + size > TRAY_BYTES) {
      this.submit();
      this.taken = this.sent = 0;
    }
    const offset = this.taken;
    this.uploads.set(new Uint8Array(buffer, byteOffset, size), offset);
    this.taken += roundUp(size, ALIGNMENT);
    return { buffer: this.inTray, offset, size };
  }

  /** Takes effect after the commands so far. The device's own way would overtake those that are not yet submitted. */
  write(buffer: GPUBuffer, offset: number, data: Data): void {
    this.written += data.byteLength;
    if (data.byteLength > TRAY_BYTES / 4) {
      this.submit();
      this.device.raw.queue.writeBuffer(buffer, offset, data);
    } else if (data.byteLength > 0) this.copy(this.upload(data), { buffer, offset });
  }

  copy({ buffer, offset, size }: Stretch, to: Omit<Stretch, 'size'>): void {
    this.outsidePass().copyBufferToBuffer(buffer, offset, to.buffer, to.offset, size);
  }

  clear(buffer: GPUBuffer): void {
    this.outsidePass().clearBuffer(buffer);
  }

  /** `step` picks the uniforms, if the bindings have a step's. */
  run(pipeline: GPUComputePipeline, { group, count }: Work, step?: number): void {
    if (count === 0) return;
    if (this.work + count > SUBMIT_WORK) this.submit();
    this.work += count;
    this.pass ??= this.outsidePass().beginComputePass();
    this.pass.setPipeline(pipeline);
    this.pass.setBindGroup(0, group, step === undefined ? [] : [step * ALIGNMENT]);
    // One axis may not hold them all.
    const groups = Math.ceil(count / WORKGROUP_SIZE);
    const rows = Math.ceil(groups / this.device.raw.limits.maxComputeWorkgroupsPerDimension);
    this.pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
  }

  /** Room for a result, which `fill` has commands write. */
  result(size: number, fill: (room: Stretch) => void): Later<Float32Array> {
    const { shipment } = this;
    let tray = shipment.trays.at(-1);
    if (!tray || tray.size + size > tray.buffer.size) {
      const buffer = tray || size > TRAY_BYTES ? this.device.buffer(Math.max(size, TRAY_BYTES)) : this.outTray;
      tray = { buffer, size: 0 };
      shipment.trays.push(tray);
    }
    const start = shipment.size;
    fill({ buffer: tray.buffer, offset: tray.size, size });
    tray.size += size;
    shipment.size += size;
    return async () => {
      shipment.bytes ??= this.download();
      return new Float32Array(await shipment.bytes, start, size / 4);
    };
  }

  /** The start of a buffer, as it is after the commands so far. */
  read(buffer: GPUBuffer, size: number): Later<Uint32Array> {
    const later = this.result(size, (room) => this.copy({ buffer, offset: 0, size }, room));
    return () => later().then((values) => new Uint32Array(values.buffer, values.byteOffset, values.length));
  }

  submit(): void {
    if (!this.encoder && this.sent === this.taken) return;
    const [encoder, { queue }] = [this.outsidePass(), this.device.raw];
    this.device.watch(() => {
      if (this.taken > this.sent)
        queue.writeBuffer(this.inTray, this.sent, this.uploads.subarray(this.sent, this.taken));
      queue.submit([encoder.finish()]);
    });
    [this.encoder, this.sent, this.work] = [undefined, this.taken, 0];
  }

  private outsidePass(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    this.encoder ??= this.device.raw.createCommandEncoder();
    return this.encoder;
  }

  private async download(): Promise<ArrayBuffer> {
    const { device, shipment } = this;
    [this.shipment, this.written] = [{ trays: [], size: 0 }, 0];
    const staging = device.buffer(shipment.size, 'staging');
    let offset = 0;
    for (const tray of shipment.trays) {
      this.copy({ ...tray, offset: 0 }, { buffer: staging, offset });
      offset += tray.size;
    }
    this.submit();
    try {
      await device.check(await staging.mapAsync(MAP_READ).catch((error) => error));
      return staging.getMappedRange().slice(0);
    } finally {
      for (const { buffer } of [{ buffer: staging }, ...shipment.trays])
        if (buffer !== this.outTray) device.release(buffer);
    }
  }
}
