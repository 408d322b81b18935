import type { DType } from '../../../types/dtypes.js';
import type { Serialized, SerializedCategorical } from '../../../types/files.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { isPlainObject, toChoice, toDType, type Options } from '../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import type { Key } from '../../compute/keys/key.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { allocate } from '../../memory/allocate.js';
import { goneError } from '../../memory/disposal.js';
import { Categorical } from '../../ndarray/categorical.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT32, OBJECT, UINT32, type Storage } from '../../view/dtypes.js';
import { memoryOf } from '../../view/memory.js';
import { checkedSize, packedStrides, sameShape, View } from '../../view/view.js';

/** By the engine's own getter, which works across realms and cannot be faked. */
function byteLengthOf(buffer: unknown): number {
  try {
    return Reflect.get(ArrayBuffer.prototype, 'byteLength', buffer);
  } catch {
    throw typeError(expected('buffer', 'an ArrayBuffer', describe(buffer)));
  }
}

function deserializeView(given: unknown): View {
  if (!isPlainObject(given) || given.format === undefined)
    throw typeError(expected('serialized', 'what serialize gave', describe(given)));
  if (given.format !== 1)
    throw new ValueError(expected('format', '1', `${describe(given.format)}, which a later ndfold may read`));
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
  return new View(memoryOf(data), dtype, shape, packedStrides(shape, fortran), 0, true);
}

function deserializeKey(codes: View, listed: unknown): Key {
  if (!Array.isArray(listed) || listed.length === 0 || !listed.every(Array.isArray))
    throw typeError(expected('categories', 'what serialize gave', describe(listed)));
  const columns = (listed as unknown[][]).map(([name, part]) => [name, deserializeView(part)] as const);
  const count = columns[0][1].size;
  if (
    codes.dtype !== INT32 ||
    codes.shape.length !== 1 ||
    !columns.every(([, { shape }]) => sameShape(shape, [count])) ||
    (codes.size > 0 && (foldAll('max', codes, UINT32) as number) >= count)
  )
    throw new ValueError('categories: they do not agree with the codes');
  return {
    codes,
    count,
    categories:
      columns[0][0] === null
        ? columns[0][1]
        : Object.fromEntries(columns.map(([name, part]) => [String(name), part])),
  };
}

/**
 * The array or Categorical that `serialize` was given.
 *
 * @param serialized What `serialize` gave, or a clone of it.
 * @returns An array over the object's buffer.
 * @throws {TypeError} If it is not such an object, or its buffer was transferred away.
 * @throws {ValueError} If its parts do not agree.
 * @example
 * np.deserialize(np.serialize([1n])); // => [1n]
 */
export const deserialize: {
  <C>(serialized: SerializedCategorical<C>): Categorical<C>;
  <D extends DType>(serialized: Serialized<D>): NDArray<D>;
} = defineUndispatched({ name: 'deserialize', args: ['serialized'] }, (given: unknown) => {
  const view = deserializeView(given);
  const { categories } = given as Options;
  return categories === undefined ? wrap(view) : new Categorical(deserializeKey(view, categories));
});
