/** The shaders that paint a flow from the buffer that `copyFields` fills: the velocity, and in w a value. */
import { inThree } from '../../../../runtime/grid/box.ts';
import { APERTURE, SHADES } from '../../flow/look.ts';
import { AMBIENT, type Easel, SURFACE_TONE, slopesOf } from './painter.ts';

export const VOLUME_PIXELS = 640;

function fieldsOf(easel: Easel): string {
  return /* wgsl */ `
const size = vec3i(${inThree(easel.simulation.size, 1)});
const slopes = vec3f(${slopesOf(easel)});
@group(0) @binding(0) var<storage, read> fields: array<vec4f>;
fn field(cell: vec3i) -> vec4f {
  let at = (cell + size) % size;
  return fields[at.x + size.x * (at.y + size.y * at.z)];
}`;
}

const PICTURE = /* wgsl */ `
@group(0) @binding(1) var<storage, read> shades: array<u32>;
fn shade(tone: f32) -> vec4f {
  return unpack4x8unorm(shades[u32(round((tone + 1) * ${(SHADES - 1) / 2}))]);
}
// Some drivers' tanh overflows.
fn saturated(value: f32) -> f32 {
  return tanh(clamp(value, -9, 9));
}
@vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2(i & 1, i >> 1)) * 4 - 1, 0, 1);
}`;

export function planeShader(easel: Easel): string {
  const { quantity, centre = 0, scale } = easel.subject;
  const vorticity = '(slopes.x * (b - a + d - c).y - slopes.y * (c - a + d - b).x) / 2';
  return /* wgsl */ `${fieldsOf(easel)}${PICTURE}
@fragment fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let cell = vec3(i32(pixel.x), size.y - 2 - i32(pixel.y), 0);
  let a = field(cell);
  let b = field(cell + vec3(1, 0, 0));
  let c = field(cell + vec3(0, 1, 0));
  let d = field(cell + vec3(1, 1, 0));
  return shade(saturated(${quantity === 'vorticity' ? vorticity : `((a + b + c + d).w / 4 - ${centre}) / ${scale}`}));
}`;
}

/** Writes Q and the vorticity about z into a texture. */
export function vortexShader(easel: Easel): string {
  return /* wgsl */ `${fieldsOf(easel)}
@group(0) @binding(1) var vortices: texture_storage_3d<rgba16float, write>;
@compute @workgroup_size(4, 4, 4) fn main(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec3i(id);
  if (any(cell >= size)) { return; }
  let x = (field(cell + vec3(1, 0, 0)) - field(cell - vec3(1, 0, 0))) * slopes.x / 2;
  let y = (field(cell + vec3(0, 1, 0)) - field(cell - vec3(0, 1, 0))) * slopes.y / 2;
  let z = (field(cell + vec3(0, 0, 1)) - field(cell - vec3(0, 0, 1))) * slopes.z / 2;
  let core = -(x.x * x.x + y.y * y.y + z.z * z.z) / 2 - x.y * y.x - x.z * z.x - y.z * z.y;
  textureStore(vortices, cell, vec4(core, x.y - y.x, 0, 0));
}`;
}

export function volumeShader({ simulation }: Easel): string {
  return /* wgsl */ `${PICTURE}
// A slice is at a height from 0 to 1, and there is none if it is negative.
struct Camera { right: vec3f, slice: f32, up: vec3f, level: f32, ahead: vec3f }
@group(0) @binding(0) var vortices: texture_3d<f32>;
@group(0) @binding(2) var<uniform> camera: Camera;
@group(0) @binding(3) var linear: sampler;
const stride = 1.0 / ${Math.max(...simulation.size)};
fn at(point: vec3f) -> vec4f {
  return textureSampleLevel(vortices, linear, point + 0.5, 0);
}
fn lit(point: vec3f, is_cut: bool) -> vec4f {
  let h = vec2(stride, 0);
  let slope = vec3(at(point + h.xyy).x - at(point - h.xyy).x, at(point + h.yxy).x - at(point - h.yxy).x, at(point + h.yyx).x - at(point - h.yyx).x);
  let facing = select(abs(dot(normalize(slope), camera.ahead)), 0.5, is_cut);
  let colour = mix(shade(-${SURFACE_TONE}), shade(${SURFACE_TONE}), (1 + saturated(2 * at(point).y)) / 2);
  return vec4(colour.rgb * mix(${AMBIENT}, 1, facing), 1);
}
@fragment fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let place = ${APERTURE} * (pixel.xy / ${VOLUME_PIXELS} - 0.5);
  let start = place.x * camera.right - place.y * camera.up;
  let ahead = select(camera.ahead, vec3(1e-6), abs(camera.ahead) < vec3(1e-6));
  let entries = -start / ahead - 0.5 / abs(ahead);
  let exits = -start / ahead + 0.5 / abs(ahead);
  let near = max(entries.x, max(entries.y, entries.z));
  let far = min(exits.x, min(exits.y, exits.z));
  if (camera.slice >= 0) {
    let t = (camera.slice - 0.5 - start.z) / ahead.z;
    return select(vec4f(), shade(saturated(at(start + t * ahead).y / 2)), t > near - 1e-4 && t < far + 1e-4);
  }
  var before = 0.0;
  for (var t = near; t < far; t += stride) {
    let now = at(start + t * ahead).x;
    if (now > camera.level) {
      return lit(start + select(t - stride * (now - camera.level) / (now - before), t, t == near) * ahead, t == near);
    }
    before = now;
  }
  return vec4f();
}`;
}
