// Writes calls in the form that native/binding/call_reader.h reads. No user code runs between
// `begin` and `send`, so one buffer serves every call.

import type { Computation } from '../../types/addon.js';
import type { TypedArray } from '../../types/dtypes.js';
import { typeError } from '../base/errors.js';
import { DTYPES, OBJECT, type Storage } from '../view/dtypes.js';
import { MAX_DIMS, type View } from '../view/view.js';

const MAX_ARRAYS = 5;
const message = new Float64Array(8 + MAX_DIMS + MAX_ARRAYS * (3 + 2 * MAX_DIMS));
let length = 0;

// V8 keeps a tiny typed array inside its heap, and moving it out for native code costs more than a
// small call. So lone elements travel in these slots.
const slotMemory = new ArrayBuffer(8 * MAX_ARRAYS);
const slots: Storage[] = [];
for (const dtype of DTYPES) if (dtype !== OBJECT) slots[dtype.code] = new dtype.storage(slotMemory);

export function begin(): void {
  length = 0;
}

export function put(value: number): void {
  message[length++] = value;
}

export function putAxes(axes: readonly number[]): void {
  put(axes.length);
  for (const axis of axes) put(axis);
}

function isLone(view: View): boolean {
  return view.end === 1 && view.data.length === 1;
}

function putArray(view: View | undefined, slot: number): TypedArray | undefined {
  if (view === undefined) {
    put(-1);
    return undefined;
  }
  const { shape, strides, dtype } = view;
  if (dtype === OBJECT) throw typeError('the object dtype is not supported here');
  let { data, offset } = view;
  if (isLone(view)) {
    offset = (8 * slot) / dtype.bytes;
    slots[dtype.code][offset] = data[0];
    data = slots[dtype.code];
  }
  const ndim = shape.length;
  let at = length;
  message[at++] = ndim;
  message[at++] = dtype.code;
  message[at++] = offset;
  for (let axis = 0; axis < ndim; axis++, at++) {
    message[at] = shape[axis];
    message[at + ndim] = strides[axis];
  }
  length = at + ndim;
  return data as TypedArray;
}

/** Adds the arrays and makes the call. `out` is the one that it writes. */
export function send(computation: Computation, out: View, a?: View, b?: View, c?: View, d?: View): boolean {
  const answered = computation(
    message,
    putArray(out, 0),
    putArray(a, 1),
    putArray(b, 2),
    putArray(c, 3),
    putArray(d, 4),
  );
  if (isLone(out)) out.data[0] = slots[out.dtype.code][0];
  return answered;
}
