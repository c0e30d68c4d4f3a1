/** Paints a flow on the device that runs it. No field is read back: the page is handed the finished picture. */
import { copyFields } from '../../../../runtime/browser-threads.ts';
import { product } from '../../../../runtime/grid/box.ts';
import { axesOf, type Look, SHADES } from '../../flow/look.ts';
import type { Easel, Painter } from './painter.ts';
import { planeShader, VOLUME_PIXELS, volumeShader, vortexShader } from './shaders.ts';

const FORMAT = 'rgba8unorm';

// TypeScript does not declare the globals for these flags.
const [COPY_DST, UNIFORM, STORAGE] = [0x8, 0x40, 0x80];
const [TEXTURE_BINDING, STORAGE_BINDING] = [0x4, 0x8];

/** Gives a function that has `draw` fill a canvas of this size, and takes the picture off it. */
function canvasOn(device: GPUDevice, width: number, height: number) {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('webgpu') as unknown as GPUCanvasContext;
  context.configure({ device, format: FORMAT, alphaMode: 'premultiplied' });
  return (encoder: GPUCommandEncoder, draw: (pass: GPURenderPassEncoder) => void): ImageBitmap => {
    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: 'clear', clearValue: [1, 0, 0, 1], storeOp: 'store' }],
    });
    draw(pass);
    pass.end();
    device.queue.submit([encoder.finish()]);
    return canvas.transferToImageBitmap();
  };
}

/** A browser may compute on a device and yet show nothing of it. It may then also have lost the device by trying. */
export async function canShow(device: GPUDevice): Promise<boolean> {
  try {
    const context = new OffscreenCanvas(1, 1).getContext('2d');
    context?.drawImage(
      canvasOn(device, 1, 1)(device.createCommandEncoder(), () => {}),
      0,
      0,
    );
    await device.queue.onSubmittedWorkDone();
    return context?.getImageData(0, 0, 1, 1).data[0] === 255;
  } catch {
    return false;
  }
}

function bind(device: GPUDevice, pipeline: GPUPipelineBase, resources: readonly GPUBindingResource[]): GPUBindGroup {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
}

interface Drawing {
  readonly code: string;
  readonly pixels: readonly [number, number];
  readonly resources: readonly GPUBindingResource[];
  prepare?(encoder: GPUCommandEncoder, look: Look): void;
}

function volumeDrawing(easel: Easel, device: GPUDevice, fields: GPUBuffer, shades: GPUBuffer): Drawing {
  const size = [...easel.simulation.size];
  const usage = TEXTURE_BINDING | STORAGE_BINDING;
  const vortices = device.createTexture({ size, dimension: '3d', format: 'rgba16float', usage }).createView();
  const uniforms = device.createBuffer({ size: 48, usage: UNIFORM | COPY_DST });
  const wrapping = { addressModeU: 'repeat', addressModeV: 'repeat', addressModeW: 'repeat' } as const;
  const sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear', ...wrapping });
  const module = device.createShaderModule({ code: vortexShader(easel) });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const group = bind(device, pipeline, [{ buffer: fields }, vortices]);
  return {
    code: volumeShader(easel),
    pixels: [VOLUME_PIXELS, VOLUME_PIXELS],
    resources: [vortices, { buffer: shades }, { buffer: uniforms }, sampler],
    prepare(encoder, { camera }) {
      if (!camera) return;
      const [right, up, ahead] = axesOf(camera);
      device.queue.writeBuffer(
        uniforms,
        0,
        Float32Array.of(...right, camera.slice ?? -1, ...up, camera.level, ...ahead),
      );
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(Math.ceil(size[0] / 4), Math.ceil(size[1] / 4), Math.ceil(size[2] / 4));
      pass.end();
    },
  };
}

/** What it makes goes with the device, when the simulation is disposed of. */
export function gpuPainter(easel: Easel, device: GPUDevice): Painter {
  const { simulation, subject } = easel;
  const { size } = simulation;
  const fields = device.createBuffer({ size: 16 * product(size), usage: STORAGE });
  const shades = device.createBuffer({ size: 4 * SHADES, usage: STORAGE | COPY_DST });
  const { code, pixels, resources, prepare }: Drawing =
    subject.quantity === 'vortices'
      ? volumeDrawing(easel, device, fields, shades)
      : {
          code: planeShader(easel),
          pixels: [size[0] - 1, size[1] - 1],
          resources: [{ buffer: fields }, { buffer: shades }],
        };
  const module = device.createShaderModule({ code });
  const fragment = { module, targets: [{ format: FORMAT } as const] };
  const pipeline = device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment });
  const [group, show] = [bind(device, pipeline, resources), canvasOn(device, ...pixels)];
  const value = subject.quantity.startsWith('vortic') ? 'density' : subject.quantity;
  return async (look) => {
    await copyFields(simulation, fields, ['ux', 'uy', 'uz', value]);
    device.queue.writeBuffer(shades, 0, look.shades);
    const encoder = device.createCommandEncoder();
    prepare?.(encoder, look);
    return show(encoder, (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.draw(3);
    });
  };
}
