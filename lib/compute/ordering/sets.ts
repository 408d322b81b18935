// Membership.

import { runRoutine } from '../../addon/routines.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asDType, flatRun, tryCast } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { BOOL, isInteger, isTime, promote } from '../../view/dtypes.js';
import { allAxes } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import type { View } from '../../view/view.js';
import { compare } from '../elementwise/elementwise.js';
import { truePositions } from '../indexing/indices.js';
import { findPlaces, sorted } from './sorting.js';
import { takeAlong } from '../indexing/take.js';

/** Whether each element of a 1-D array is in `set`. NaN is in nothing. */
export function isIn(elements: View, set: View): View {
  const dtype =
    isTime(elements.dtype) || isTime(set.dtype) ? promote(elements.dtype, set.dtype) : elements.dtype;
  const values = asDType(elements, dtype);
  // Members that do not survive the cast cannot match, and the rest compare exactly.
  const cast = flatRun(tryCast(set, dtype));
  const members = takeAlong(cast, truePositions(compare('equal', cast, flatRun(set))));
  if (members.size === 0 || values.size === 0) return allocateZeros(values.shape, BOOL);
  if (members.size <= 4)
    return allAxes(members.size)
      .map((i) => compare('equal', values, sliceView(members, [i])))
      .reduce((a, b) => mapped('logicalOr', BOOL, a, b));
  if (isInteger(dtype)) {
    const flags = allocate(values.shape, BOOL);
    if (runRoutine('findMembers', flags, flatRun(values), members) === 1) return flags;
  }
  const inOrder = sorted(members);
  return compare('equal', takeAlong(inOrder, findPlaces(inOrder, values, false), 0, 'clip'), values);
}
