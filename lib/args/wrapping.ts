import type { TypedArray } from '../../types/dtypes.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { goneError } from '../memory/disposal.js';
import { dtypeOfTypedArray, FLOAT16, OBJECT, type DTypeInfo, type Storage } from '../view/dtypes.js';
import { packedStrides, View, viewOfStorage } from '../view/view.js';
import { toIntegers, toShape } from './axes.js';
import { optionalDType, toCount, type Options } from './options.js';

/** A typed array, read in place. One that has lost its memory looks empty, so that is ruled out. */
export function viewOfTypedArray(data: Storage, dtype: DTypeInfo, argument: string): View {
  if (data.length === 0) {
    try {
      Uint8Array.prototype.at.call(data, 0);
    } catch {
      throw goneError(data, argument);
    }
  }
  if (dtype !== FLOAT16 || dtypeOfTypedArray(data) !== FLOAT16) return viewOfStorage(data, dtype);
  const { buffer, byteOffset, length } = data as TypedArray;
  return viewOfStorage(new Uint16Array(buffer, byteOffset, length), dtype);
}

function wholeStorage(data: unknown, wanted: DTypeInfo | undefined): View {
  if (wanted === OBJECT && Array.isArray(data)) return viewOfStorage(data, OBJECT);
  const own = dtypeOfTypedArray(data);
  if (!own) throw typeError(expected('data', 'a typed array (np.array converts lists)', describe(data)));
  if (wanted && wanted !== own && wanted.storage !== own.storage) {
    throw typeError(expected('data', `a ${wanted.storage.name} for dtype ${wanted.name}`, describe(data)));
  }
  return viewOfTypedArray(data as Storage, wanted ?? own, 'data');
}

/** Lays a shape over the user's storage, refusing any element that would lie outside it. */
export function wrapStorage(data: unknown, layout: Options, writable = true): View {
  const whole = wholeStorage(data, optionalDType(layout.dtype));
  const offset = layout.offset === undefined ? 0 : toCount(layout.offset, 'offset');
  const shape = layout.shape === undefined ? [Math.max(0, whole.size - offset)] : toShape(layout.shape);
  const strides = layout.strides === undefined ? packedStrides(shape) : toIntegers(layout.strides, 'strides');
  if (strides.length !== shape.length || !strides.every(Number.isSafeInteger)) {
    throw new ValueError(
      expected('strides', `a safe integer for each axis of ${formatShape(shape)}`, formatShape(strides)),
    );
  }
  const view = new View(whole.memory, whole.dtype, shape, strides, offset, writable);
  const lowest = strides.reduce((sum, stride, axis) => sum + Math.min(stride, 0) * (shape[axis] - 1), offset);
  if (view.size === 0 ? offset > whole.size : lowest < 0 || view.end > whole.size) {
    const given = `shape ${formatShape(shape)}, strides ${formatShape(strides)} and offset ${offset}`;
    throw new ValueError(
      expected('data', `every element inside its ${whole.size}`, `${given}, which reach outside it`),
    );
  }
  return view;
}
