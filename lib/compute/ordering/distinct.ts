// The distinct elements or rows of an array.

import * as engine from '../../addon/engine.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { reshaped } from '../../memory/copying.js';
import { mapped, setWhere, ticksOf } from '../../memory/mapping.js';
import { BOOL, INT64, isTime, Kind } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import { NAT } from '../../view/times.js';
import type { View } from '../../view/view.js';
import { compare } from '../elementwise/elementwise.js';
import { truePositions } from '../indexing/indices.js';
import { countTrue } from '../numeric/fold-all.js';
import { findPlaces, sorted } from './sorting.js';
import { takeAlong } from '../indexing/take.js';

/** Whether each element (1-D) or row (2-D) of a sorted array differs from the one before it. */
export function groupStarts(inOrder: View, equalNan: boolean): View {
  const { dtype, shape } = inOrder;
  const starts = allocate([shape[0]], BOOL);
  if (shape[0] === 0) return starts;
  starts.put(0, 1);
  const [rest, later, earlier] = [
    sliceAxis(starts, 0, 1, shape[0] - 1),
    sliceAxis(inOrder, 0, 1, shape[0] - 1),
    sliceAxis(inOrder, 0, 0, shape[0] - 1),
  ];
  if (shape.length > 1) {
    engine.reduce({ op: 'any', work: BOOL }, rest, compare('notEqual', later, earlier), [1]);
    return starts;
  }
  engine.map('notEqual', dtype, rest, [later, earlier]);
  if (!equalNan && isTime(dtype)) setWhere(starts, mapped('equal', INT64, ticksOf(inOrder), NAT), true);
  if (equalNan && dtype.kind === Kind.Float) {
    const firstNan = Number(findPlaces(inOrder, scalarView(NaN, dtype, 'ar'), false).at(0));
    (starts.data as Uint8Array).fill(0, firstNan + 1);
  }
  return starts;
}

/** The distinct elements, ascending. */
export function distinct(view: View, equalNan = true): View {
  const inOrder = sorted(reshaped(view, [view.size]));
  const isStart = groupStarts(inOrder, equalNan);
  return countTrue(isStart) === inOrder.size ? inOrder : takeAlong(inOrder, truePositions(isStart));
}
