import type { DType } from '../../../types/dtypes.js';
import type { Serialized } from '../../../types/files.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { isPlainObject, toChoice, toDType } from '../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { goneError } from '../../memory/disposal.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { OBJECT, type Storage } from '../../view/dtypes.js';
import { memoryOf } from '../../view/memory.js';
import { checkedSize, packedStrides, View } from '../../view/view.js';

/** By the engine's own getter, which works across realms and cannot be faked. */
function byteLengthOf(buffer: unknown): number {
  try {
    return Reflect.get(ArrayBuffer.prototype, 'byteLength', buffer);
  } catch {
    throw typeError(expected('buffer', 'an ArrayBuffer', describe(buffer)));
  }
}

/**
 * The array that `serialize` was given.
 *
 * @param serialized What `serialize` gave, or a clone of it.
 * @returns An array over the object's buffer.
 * @throws {TypeError} If it is not such an object, or its buffer was transferred away.
 * @throws {ValueError} If its parts do not agree.
 * @example
 * np.deserialize(np.serialize([1n])); // => [1n]
 */
export const deserialize: <D extends DType>(serialized: Serialized<D>) => NDArray<D> = defineUndispatched(
  { name: 'deserialize', args: ['serialized'] },
  (given: unknown) => {
    if (!isPlainObject(given) || given.format === undefined)
      throw typeError(expected('serialized', 'what serialize gave', describe(given)));
    if (given.format !== 1)
      throw new ValueError(
        expected('format', '1', `${describe(given.format)}, which a later ndfold may read`),
      );
    const [dtype, shape] = [toDType(given.dtype), toShape(given.shape)];
    const fortran = toChoice(given.order, 'order', ['C', 'F']) === 'F';
    const size = checkedSize(shape);
    const { buffer, values } = given;
    let data: Storage;
    if (dtype === OBJECT) {
      if (!Array.isArray(values) || values.length !== size)
        throw new ValueError(expected('values', `a list of ${size}`, describe(values)));
      data = values;
    } else {
      const bytes = byteLengthOf(buffer);
      if (bytes === 0 && size > 0) throw goneError({}, 'buffer');
      if (bytes !== size * dtype.bytes)
        throw new ValueError(
          expected(
            'buffer',
            `${size * dtype.bytes} bytes for ${dtype.name} of shape ${formatShape(shape)}`,
            String(bytes),
          ),
        );
      data = size === 0 ? allocate(shape, dtype).data : new dtype.storage(buffer as ArrayBuffer, 0, size);
    }
    return wrap(new View(memoryOf(data), dtype, shape, packedStrides(shape, fortran), 0, true));
  },
);
