import * as engine from '../addon/engine.js';
import { checkHeapRoom } from '../base/heap.js';
import { OBJECT, type DTypeInfo } from '../view/dtypes.js';
import { readElement, toElement } from '../view/elements.js';
import { broadcastView, tryReshape } from '../view/reshaping.js';
import { forEachOffset, packedStrides, type View } from '../view/view.js';
import { allocate } from './allocate.js';
import { canBeInvalid, castChecked } from './invalid-casts.js';
import { readyToCast } from './time-casts.js';

function copyObjects(target: View, source: View, argument: string): void {
  // Converted first, so that a bad value or an overlap spoils nothing.
  checkHeapRoom(target.size);
  const elements: unknown[] = [];
  forEachOffset(broadcastView(source, target.shape, argument), (offset) => {
    elements.push(toElement(readElement(source, offset), target.dtype, argument));
  });
  let next = 0;
  forEachOffset(target, (offset) => {
    target.put(offset, elements[next++]);
  });
}

/** Broadcasts and casts. Numbers wrap around, as in NumPy; JS values must fit. */
export function copyInto(target: View, source: View, argument = 'a'): View {
  if (target.dtype === OBJECT || source.dtype === OBJECT) copyObjects(target, source, argument);
  else if (target.dtype !== source.dtype && (target.dtype.unit ?? source.dtype.unit))
    engine.copy(target, readyToCast(source, target.dtype));
  else if (canBeInvalid(source.dtype, target.dtype)) castChecked(target, source);
  else engine.copy(target, source);
  return target;
}

export function copyOf(view: View, dtype = view.dtype, fortran = false): View {
  return copyInto(allocate(view.shape, dtype, fortran), view);
}

/** A packed copy, for a caller that finds out for itself which values the cast has changed. */
export function tryCast(view: View, dtype: DTypeInfo): View {
  if (!canBeInvalid(view.dtype, dtype)) return copyOf(view, dtype);
  const cast = allocate(view.shape, dtype);
  engine.copy(cast, view);
  return cast;
}

/** Copies only to change the dtype. */
export function asDType(view: View, dtype: DTypeInfo): View {
  return view.dtype === dtype ? view : copyOf(view, dtype);
}

/** Copies only if strides cannot express the shape. */
export function reshaped(view: View, shape: readonly number[]): View {
  if (shape.length === 1 && view.shape.length === 1) return view;
  return tryReshape(view, shape) ?? copyOf(view).with(shape, packedStrides(shape));
}

/** One axis of adjacent elements, in C order. Copies only if it must. */
export function flatRun(view: View, dtype = view.dtype): View {
  const packed = view.packed && view.dtype === dtype ? view : copyOf(view, dtype);
  // With one element or none, a packed view may have any stride.
  return packed.shape.length === 1 && packed.strides[0] === 1 ? packed : packed.with([view.size], [1]);
}
