import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { TypedArray } from '../../../types/dtypes.js';
import type { Serialized, SerializedCategorical } from '../../../types/files.js';
import { toView } from '../../args/operands.js';
import { ownKey } from '../../compute/keys/key.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { copyOf } from '../../memory/copying.js';
import { checkAttached } from '../../memory/disposal.js';
import type { Categorical } from '../../ndarray/categorical.js';
import { beforeWrite } from '../../view/deferring.js';
import { OBJECT } from '../../view/dtypes.js';
import { isFortran, View } from '../../view/view.js';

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

function serializeView(a: View): Serialized {
  const { dtype, shape } = a;
  const fortran = isFortran(a);
  const layout = { format: 1, dtype: dtype.name, shape: [...shape], order: fortran ? 'F' : 'C' } as const;
  if (dtype === OBJECT)
    return { ...layout, buffer: new ArrayBuffer(0), values: copyOf(a, dtype, fortran).data as unknown[] };
  const data = (fillsItsBuffer(a) ? a : copyOf(a, dtype, fortran)).memory.expose();
  return { ...layout, buffer: (data as TypedArray).buffer as ArrayBuffer };
}

/**
 * An array or a Categorical as a plain object that survives `structuredClone` and `postMessage`, which an NDArray does not.
 *
 * If the array fills its buffer, the object shares that memory, so a transfer takes it from the array.
 * Otherwise it holds a copy of just the array's elements.
 *
 * @param a The array.
 * @returns An object whose `buffer` can go in a transfer list.
 * @throws {TypeError} If the array has lost its memory.
 * @example
 * const sent = np.serialize([1, 2]);
 * np.deserialize(structuredClone(sent, { transfer: [sent.buffer] })); // => [1, 2]
 */
export const serialize: {
  <C>(a: Categorical<C>): SerializedCategorical<C>;
  <A extends ArrayInput>(a: A): Serialized<DTypeOf<A>>;
} = defineUndispatched({ name: 'serialize', args: ['a'] }, (value: unknown) => {
  beforeWrite();
  const key = ownKey(value);
  if (!key) return serializeView(toView(value, 'a'));
  // Other Categoricals may share the categories, so those are copied.
  const columns =
    key.categories instanceof View ? [[null, key.categories] as const] : Object.entries(key.categories);
  return {
    ...serializeView(checkAttached(key.codes, 'a')),
    categories: columns.map(([name, part]) => [name, serializeView(copyOf(part))]),
  };
});
