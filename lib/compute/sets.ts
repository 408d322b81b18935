// Membership.

import * as engine from '../addon/engine.js';
import { allocateZeros } from '../memory/allocate.js';
import { asDType, flatRun } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { BOOL, INT64, isInteger, isTime, promote, UINT64 } from '../view/dtypes.js';
import { allAxes } from '../view/reshaping.js';
import { sliceView } from '../view/slicing.js';
import { NAT } from '../view/times.js';
import type { View } from '../view/view.js';
import { compare } from './elementwise.js';
import { truePositions } from './indices.js';
import { foldAll } from './fold-all.js';
import { findPlaces, sorted } from './sorting.js';
import { takeAlong } from './take.js';

/** Whether each element of a 1-D array is in `set`. NaN is in nothing. */
export function isIn(elements: View, set: View): View {
  const dtype =
    isTime(elements.dtype) || isTime(set.dtype) ? promote(elements.dtype, set.dtype) : elements.dtype;
  const values = asDType(elements, dtype);
  // Members that do not survive the cast cannot match, and the rest compare exactly.
  const cast = flatRun(set, dtype);
  const members = takeAlong(cast, truePositions(compare('equal', cast, flatRun(set))));
  if (members.size === 0 || values.size === 0) return allocateZeros(values.shape, BOOL);
  if (members.size <= 4)
    return allAxes(members.size)
      .map((i) => compare('equal', values, sliceView(members, [i])))
      .reduce((a, b) => mapped('logicalOr', BOOL, a, b));
  if (isInteger(dtype) && dtype !== UINT64) {
    const [low, high] = [
      BigInt(foldAll('min', members) as bigint | number),
      BigInt(foldAll('max', members) as bigint | number),
    ];
    if (high - low < 8 * (values.size + members.size) && low > NAT && high < -NAT - 1n) {
      // A false at each end stands for all that is beyond it.
      const table = allocateZeros([Number(high - low) + 3], BOOL);
      engine.mark(table, mapped('subtract', INT64, members, low - 1n));
      return takeAlong(table, mapped('subtract', INT64, values, low - 1n), 0, 'clip');
    }
  }
  const inOrder = sorted(members);
  return compare('equal', takeAlong(inOrder, findPlaces(inOrder, values, false), 0, 'clip'), values);
}
