/** A stretch of a file, which is read in pieces, so that a scan may be larger than the memory. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../../../common/errors.ts';
import { fileError } from '../../../../common/files.ts';
import { damaged } from './image.ts';

const MOST_AT_ONCE = 2 ** 31 - 1;

export class Bytes {
  readonly path: string;
  readonly start: number;
  readonly length: number;

  private constructor(path: string, start: number, length: number) {
    this.path = path;
    this.start = start;
    this.length = length;
  }

  static of(path: string): Bytes {
    try {
      const stats = statSync(path);
      if (!stats.isFile()) throw new InputError(`cannot read ${path}: it is not a plain file`);
      return new Bytes(path, 0, stats.size);
    } catch (error) {
      throw fileError('read', path, error);
    }
  }

  part(offset: number, length: number = Math.max(0, this.length - offset)): Bytes {
    const [end, known] = [this.start + offset + length, this.start + this.length];
    if (!(offset >= 0 && end <= known)) throw damaged(`it has ${known} bytes, and needs ${end}`);
    return new Bytes(this.path, this.start + offset, length);
  }

  /** Gives fewer bytes if the stretch ends first. The buffer is their own. */
  read(offset = 0, length: number = this.length): Buffer<ArrayBuffer> {
    const count = Math.max(0, Math.min(length, this.length - offset));
    if (count > MOST_AT_ONCE) throw new InputError('2 GB of it would have to be read at once; save it in slices');
    const bytes = Buffer.alloc(count);
    let handle: number | undefined;
    try {
      handle = openSync(this.path, 'r');
      for (let done = 0; done < count; ) {
        const got = readSync(handle, bytes, done, count - done, this.start + offset + done);
        if (got === 0) throw damaged('it shrank while it was read');
        done += got;
      }
      return bytes;
    } catch (error) {
      throw fileError('read', this.path, error);
    } finally {
      if (handle !== undefined) closeSync(handle);
    }
  }

  /** The first bytes, as a character each. */
  head(length: number): string {
    return this.read(0, length).toString('latin1');
  }
}
