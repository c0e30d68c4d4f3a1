/** The keys that stand beside an `image` in a case file, and say how to read it. */
import { z } from 'zod';
import { flag, keyword, numeric } from '../../../common/document.ts';

const INTEGERS = ['uint8', 'int8', 'uint16', 'int16', 'uint32', 'int32', 'uint64', 'int64'] as const;
export const VOXEL_TYPES = [...INTEGERS, 'float16', 'float32', 'float64'] as const;
export type VoxelType = (typeof VOXEL_TYPES)[number];

function perAxis(least: number): z.ZodArray<z.ZodType<number>> {
  return z
    .array(numeric(z.int().min(least)))
    .min(1)
    .max(3);
}

const axis = keyword(['x', 'y', 'z']);

export const imageKeys = {
  size: perAxis(1).optional().describe('Of raw voxels or a list of numbers, along x, y and z'),
  type: keyword(VOXEL_TYPES).optional().describe('Of raw voxels; uint8 or uint16 by default'),
  endian: keyword(['little', 'big']).optional().describe('Of raw voxels; little by default'),
  crop: z
    .strictObject({ from: perAxis(0).optional(), to: perAxis(1).optional() })
    .optional()
    .describe('The voxels to take, counted from 0, up to but not including "to"'),
  mirror: z
    .union([flag, axis, z.array(axis).max(3)])
    .optional()
    .describe('The axes along which its mirror image follows it, which makes it periodic; true for all'),
};

export const padKey = perAxis(0).optional().describe('Layers of fluid before and after the image, along each axis');

export type ImageOptions = z.output<z.ZodObject<typeof imageKeys>> & { readonly pad?: readonly number[] };
