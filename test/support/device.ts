/** A WebGPU device of the test's own, which counts what crosses to it and back. */
import { onTestFinished } from 'vitest';
import { findDawnAdapter } from '../../runtime/backends/webgpu/dawn.ts';

/** Has `see` called with the result and the arguments of each call of a method. */
function after(object, method, see) {
  const original = object[method].bind(object);
  object[method] = (...args) => {
    const result = original(...args);
    see(result, ...args);
    return result;
  };
}

/** `counts.submits` has the invocations of each submit. `live` has the buffers that are not destroyed. */
export async function countingDevice() {
  const device = await (await findDawnAdapter(true)).requestDevice();
  const counts = { roundTrips: 0, bytesBack: 0, bytesOut: 0, submits: [] };
  const live = new Set();
  let invocations = 0;
  after(device, 'createBuffer', (buffer) => {
    live.add(buffer);
    after(buffer, 'destroy', () => live.delete(buffer));
    after(buffer, 'mapAsync', () => {
      counts.roundTrips++;
      counts.bytesBack += buffer.size;
    });
  });
  after(device, 'createCommandEncoder', (encoder) =>
    after(encoder, 'beginComputePass', (pass) =>
      after(pass, 'dispatchWorkgroups', (_, x, y) => {
        invocations += 64 * x * y;
      }),
    ),
  );
  const { queue } = device;
  Object.defineProperty(device, 'queue', { value: queue });
  after(queue, 'writeBuffer', (_, _buffer, _offset, data) => {
    counts.bytesOut += data.byteLength;
  });
  after(queue, 'submit', () => {
    counts.submits.push(invocations);
    invocations = 0;
  });
  onTestFinished(() => device.destroy());
  const during = async (action) => {
    Object.assign(counts, { roundTrips: 0, bytesBack: 0, bytesOut: 0, submits: [] });
    const result = await action();
    return { ...counts, submits: [...counts.submits], result };
  };
  return { device, during, live };
}

/** The first `bytes` of a buffer, or the rows of a texture at 256 bytes each, as numbers. */
export async function contentOf(device, source, bytes) {
  const staging = device.createBuffer({ size: bytes, usage: 0x1 | 0x8 });
  const encoder = device.createCommandEncoder();
  if (source.format) {
    const layout = { buffer: staging, bytesPerRow: 256, rowsPerImage: source.height };
    encoder.copyTextureToBuffer({ texture: source }, layout, [source.width, source.height, source.depthOrArrayLayers]);
  } else encoder.copyBufferToBuffer(source, 0, staging, 0, bytes);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(0x1);
  const values = new Float32Array(staging.getMappedRange().slice(0));
  staging.destroy();
  return values;
}
