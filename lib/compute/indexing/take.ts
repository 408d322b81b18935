// Picking elements out by position or by mask.

import type { NDArray } from '../../../types/classes.js';
import * as engine from '../../addon/engine.js';
import { LONGEST_SHORT_RUN, moveShort, ShortMove } from '../../addon/short-calls.js';
import { wrap } from '../../args/brand.js';
import { toBoolView, toView } from '../../args/operands.js';
import { expected, formatShape, IndexError } from '../../base/errors.js';
import { allocate, cutFromSlab, shortened } from '../../memory/allocate.js';
import { asHeld, decoded } from '../../memory/coded.js';
import { reshaped } from '../../memory/copying.js';
import { OWN_STORAGE } from '../../view/memory.js';
import { replaced } from '../../view/reshaping.js';
import { sameShape, type View } from '../../view/view.js';
import { countTrue } from '../numeric/fold-all.js';
import { checkBounds, refuseIndices, truePositions } from './indices.js';
import { moveElements } from './move-elements.js';

/** `indices` is packed, 1-D int64. */
export function takeAlong(a: View, indices: View, axis = 0, mode: engine.IndexMode = 'raise'): View {
  const { coding } = a.memory;
  if (coding) return decoded(takeAlong(asHeld(a), indices, axis, mode), coding.values);
  const length = a.shape[axis];
  const target = allocate(
    a.shape.length === 1 ? indices.shape : replaced(a.shape, axis, indices.size),
    a.dtype,
  );
  if (a.shape.length === 1 && mode === 'raise' && moveShort(ShortMove.Take, target, a, indices) >= 0)
    return target;
  if (target.size === 0 && mode === 'raise' && length > 0)
    checkBounds(indices, -length, length - 1, axis, 'indices');
  if (!moveElements(target, [a], (to, from) => engine.take(to, from[0], axis, indices, mode))) {
    refuseIndices(indices, -length, length - 1, axis, 'indices');
  }
  return target;
}

export function takeMasked(value: unknown, givenMask: unknown): NDArray {
  const a = toView(value, 'this');
  const mask = toBoolView(givenMask, 'mask');
  if (a.size <= LONGEST_SHORT_RUN && a.packed && mask.packed && sameShape(a.shape, mask.shape)) {
    // A slab takes back what is left over, which spares the count.
    const target = cutFromSlab(a.size, a.dtype) ?? allocate([countTrue(mask)], a.dtype);
    const kept = moveShort(ShortMove.Mask, target, a, mask);
    if (kept === target.size) return wrap(target);
    if (kept >= 0 && target.memory.slab !== OWN_STORAGE) return wrap(shortened(target, kept));
  }
  const covered = a.shape.slice(0, mask.shape.length);
  if (!sameShape(mask.shape, covered)) {
    throw new IndexError(
      expected('mask', `the leading lengths of shape ${formatShape(a.shape)}`, formatShape(mask.shape)),
    );
  }
  return wrap(takeAlong(reshaped(a, [mask.size, ...a.shape.slice(covered.length)]), truePositions(mask)));
}
