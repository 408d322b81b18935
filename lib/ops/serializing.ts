// serialize and deserialize.

import type { ArrayInput, DTypeOf } from '../../types/arrays.js';
import type { DType, TypedArray } from '../../types/dtypes.js';
import { toView } from '../args/operands.js';
import { isPlainObject, toChoice, toDType } from '../args/options.js';
import { toShape } from '../args/axes.js';
import { allocate } from '../array/allocate.js';
import { copyOf } from '../array/copying.js';
import { goneError } from '../array/disposal.js';
import { OBJECT, type Storage } from '../array/dtypes.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { checkedSize, isFortran, packedStrides, View } from '../array/view.js';
import { defineUndispatched } from '../dispatch/define.js';
import { describe, expected, formatShape, typeError, ValueError } from '../errors.js';

/** An array as a plain object, which `structuredClone` and `postMessage` keep whole. */
export interface Serialized<D extends DType = DType> {
  readonly format: 1;
  readonly dtype: D;
  readonly shape: readonly number[];
  readonly order: 'C' | 'F';
  /** The elements and nothing else. For dtype `object` it is empty, and they are in `values`. */
  readonly buffer: ArrayBuffer;
  readonly values?: readonly unknown[];
}

/** Whether a transfer of its buffer would take this array's elements and no others. */
function fillsItsBuffer(view: View): boolean {
  const { buffer } = view.data as TypedArray;
  const isPlain =
    Object.prototype.toString.call(buffer) === '[object ArrayBuffer]' && !Reflect.get(buffer, 'resizable');
  return (
    isPlain &&
    (view.packed || isFortran(view)) &&
    view.writable &&
    view.size * view.dtype.bytes === buffer.byteLength
  );
}

export const serialize = defineUndispatched(
  { name: 'serialize', args: ['a'] },
  (value: unknown): Serialized => {
    const a = toView(value, 'a');
    const { dtype, shape } = a;
    const fortran = isFortran(a);
    const layout = { format: 1, dtype: dtype.name, shape: [...shape], order: fortran ? 'F' : 'C' } as const;
    if (dtype === OBJECT)
      return { ...layout, buffer: new ArrayBuffer(0), values: copyOf(a, dtype, fortran).data as unknown[] };
    const { data } = fillsItsBuffer(a) ? a : copyOf(a, dtype, fortran);
    return { ...layout, buffer: (data as TypedArray).buffer as ArrayBuffer };
  },
) as <A extends ArrayInput>(a: A) => Serialized<DTypeOf<A>>;

export const deserialize = defineUndispatched(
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
    return wrap(new View(data, dtype, shape, packedStrides(shape, fortran), 0, true));
  },
) as <D extends DType>(serialized: Serialized<D>) => NDArray<D>;

/** By the engine's own getter, which works across realms and cannot be faked. */
function byteLengthOf(buffer: unknown): number {
  try {
    return Reflect.get(ArrayBuffer.prototype, 'byteLength', buffer);
  } catch {
    throw typeError(expected('buffer', 'an ArrayBuffer', describe(buffer)));
  }
}
