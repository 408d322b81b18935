import { types } from 'node:util';
import type { Chosen, NoOptions, Only } from '../../../types/arrays.js';
import type { DType } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import { wrap } from '../../args/brand.js';
import { optionalDType, toCount, toInteger, type Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { defineUndispatched } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, OBJECT } from '../../view/dtypes.js';
import { viewOfStorage } from '../../view/view.js';

type BufferOptions = Optional<{
  /** How to read the bytes, which are little-endian. Default: float64. */
  dtype: Exclude<DType, 'object'>;
  /** How many elements. Default: all. */
  count: number;
  /** The bytes to skip. Default: 0. */
  offset: number;
}>;

/**
 * Bytes read as a 1-D array, in place. They are copied only if they do not start at a multiple of the size
 * of an element.
 *
 * @param buffer An ArrayBuffer, a Buffer or any other view of one.
 * @returns An array over the same memory.
 * @throws {ValueError} If the bytes do not make whole elements.
 * @example
 * np.frombuffer(Buffer.from([1, 0, 2, 0]), { dtype: 'int16' }); // => [1, 2]
 * @see numpy.frombuffer
 */
export const frombuffer: <const O extends BufferOptions = NoOptions>(
  buffer: ArrayBufferLike | ArrayBufferView,
  options?: Only<O, BufferOptions> & BufferOptions,
) => NDArray<Chosen<O, 'float64'>> = defineUndispatched(
  { name: 'frombuffer', args: ['buffer'], options: ['dtype', 'count', 'offset'] },
  (given: unknown, options: Options) => {
    if (!ArrayBuffer.isView(given) && !types.isAnyArrayBuffer(given))
      throw typeError(expected('buffer', 'an ArrayBuffer or a view of one', describe(given)));
    const dtype = optionalDType(options.dtype) ?? FLOAT64;
    if (dtype === OBJECT) throw typeError('dtype: object has no bytes');
    const whole = ArrayBuffer.isView(given)
      ? new Uint8Array(given.buffer, given.byteOffset, given.byteLength)
      : new Uint8Array(given);
    const offset = toCount(options.offset ?? 0, 'offset');
    const wanted = toInteger(options.count ?? -1, 'count');
    const count = wanted < 0 ? (whole.length - offset) / dtype.bytes : wanted;
    if (!Number.isInteger(count) || count < 0 || offset + count * dtype.bytes > whole.length)
      throw new ValueError(
        expected(
          'buffer',
          `${wanted < 0 ? 'whole' : wanted} elements of ${dtype.bytes} bytes after offset ${offset}`,
          `${whole.length} bytes`,
        ),
      );
    const part = whole.subarray(offset, offset + count * dtype.bytes);
    const { buffer, byteOffset } = part.byteOffset % dtype.bytes === 0 ? part : part.slice();
    return wrap(viewOfStorage(new dtype.storage(buffer, byteOffset, count), dtype));
  },
);
