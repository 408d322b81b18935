// Writes calls in the form that native/binding/call_reader.h reads. No user code runs
// between `begin` and `send`, so one buffer serves every call.
import type { Computation } from '../../types/addon.js';
import type { TypedArray } from '../../types/dtypes.js';
import { typeError } from '../base/errors.js';
import { OBJECT } from '../view/dtypes.js';
import { OWN_STORAGE } from '../view/memory.js';
import { MAX_DIMS, type View } from '../view/view.js';
import { shortMessage } from './short-calls.js';

const MAX_ARRAYS = 22;
/** A slab's number times this is added to the dtype's code. */
const SLAB_FACTOR = 16;

const message = new Float64Array(512 + 2 * MAX_DIMS + MAX_ARRAYS * (3 + 2 * MAX_DIMS));
let length = 0;

export function begin(): void {
  length = 0;
}

export function put(value: number): void {
  message[length++] = value;
}

export function putAxes(axes: readonly number[]): void {
  put(axes.length);
  for (let i = 0; i < axes.length; i++) put(axes[i]);
}

/** Gives the typed array that has to go with the message, if any. */
export function putArray(view: View | undefined): TypedArray | undefined {
  if (view === undefined) {
    put(-1);
    return undefined;
  }
  const { shape, strides, dtype, memory } = view;
  if (dtype === OBJECT) throw typeError('the object dtype is not supported here');
  const ndim = shape.length;
  const { slab } = memory;
  let at = length;
  message[at++] = ndim;
  message[at++] = dtype.code + SLAB_FACTOR * slab;
  message[at++] = memory.base + view.offset;
  for (let axis = 0; axis < ndim; axis++, at++) {
    message[at] = shape[axis];
    message[at + ndim] = strides[axis];
  }
  length = at + ndim;
  return slab === OWN_STORAGE ? (memory.storage as TypedArray) : undefined;
}

/** Adds the arrays and makes the call. */
export function send(computation: Computation, out: View, a?: View, b?: View, c?: View, d?: View): boolean {
  return computation(message, putArray(out), putArray(a), putArray(b), putArray(c), putArray(d));
}

/** Makes the call, with what `putArray` gave. */
export function sendWith<Result>(
  computation: Computation<Result>,
  storages: readonly (TypedArray | undefined)[],
): Result {
  return computation(message, ...storages);
}

/** For work that turns out to be needed while a message is half written, and that sends its own. */
export function keepingMessages<Result>(work: () => Result): Result {
  const [long, short] = [message.slice(0, length), shortMessage.slice()];
  try {
    return work();
  } finally {
    message.set(long);
    shortMessage.set(short);
    length = long.length;
  }
}
